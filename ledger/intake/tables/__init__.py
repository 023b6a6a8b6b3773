"""The one reader of tables: CSV, workbooks and Parquet, as people save them."""
