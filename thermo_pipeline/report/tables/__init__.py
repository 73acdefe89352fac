"""The result as flat tables, for CSV files and the workbook."""
