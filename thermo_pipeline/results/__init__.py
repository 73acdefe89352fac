"""The typed result of a run and of a comparison. It imports no stage of the pipeline."""
