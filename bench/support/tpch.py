"""Writes TPC-H's tables as a DuckDB database and as Parquet files, and its queries as JSON: tpch.py SCALE FOLDER."""

import json
import sys
from pathlib import Path

import duckdb


def write(scale: float, folder: Path) -> None:
    with duckdb.connect(folder / "tpch.duckdb", config={"autoinstall_known_extensions": False}) as database:
        database.execute(f"CALL dbgen(sf = {scale})")
        for (table,) in database.execute("SHOW TABLES").fetchall():
            database.table(table).write_parquet(str(folder / f"{table}.parquet"))
        queries = database.execute("SELECT query FROM tpch_queries() ORDER BY query_nr").fetchall()
        (folder / "queries.json").write_text(json.dumps([text for (text,) in queries]))


if __name__ == "__main__":
    write(float(sys.argv[1]), Path(sys.argv[2]))
