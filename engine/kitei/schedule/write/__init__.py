"""From checked members to CSV, Parquet, JSON, a workbook or a summary; and a blank template."""
