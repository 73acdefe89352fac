"""checks.html, which tells the auditor how to improve the inspection file. It is always in English."""
