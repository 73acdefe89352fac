"""From losses to repairs: what each saves, its payback and its rank."""
