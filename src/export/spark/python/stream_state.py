# The ad stream's tables in MySQL. They are all its state, and change in one transaction with its offsets.

import json
import re
from collections.abc import Iterable, Sequence
from typing import Any
from uuid import uuid4

from database import DatabaseError, Transaction, mysql_literal, mysql_names
from task_table import add_task, task_parameters

STREAM_TABLES = [
    """stream_position (task_id BIGINT PRIMARY KEY, checkpoint CHAR(32) NOT NULL, rules LONGTEXT NOT NULL,
       offsets LONGTEXT NOT NULL, batch_id BIGINT NOT NULL, line_count BIGINT NOT NULL, skipped_count BIGINT NOT NULL,
       commit_time DATETIME(6))""",
    """stream_skipped (row_no BIGINT AUTO_INCREMENT PRIMARY KEY, task_id BIGINT NOT NULL, kafka_partition INT,
       kafka_offset BIGINT, reason TEXT, line LONGTEXT, KEY (task_id))""",
    """stream_lift (row_no BIGINT AUTO_INCREMENT PRIMARY KEY, task_id BIGINT NOT NULL, user_id LONGTEXT NOT NULL,
       outcome VARCHAR(16), offsets LONGTEXT, lift_time DATETIME(6), KEY (task_id, outcome))""",
    # What a row of ad_user_click_count had when its user was let back in. Only later clicks lead to a ban.
    "stream_forgiven (task_id BIGINT, row_no BIGINT, click_count BIGINT NOT NULL, PRIMARY KEY (task_id, row_no))",
    """stream_minutes (task_id BIGINT, row_no BIGINT, epoch_minute BIGINT, minute CHAR(16), province {text},
       city {text}, ad_id {text}, click_count BIGINT, impression_count BIGINT, PRIMARY KEY (task_id, row_no),
       KEY by_city (task_id, epoch_minute, city(100)))""",
]


class StreamState:
    def __init__(self, sql: Transaction, task_id: int, rules: dict[str, Any]) -> None:
        self.sql, self.task_id, self.rules = sql, task_id, rules
        self.mine = f"task_id = {task_id}"

    def prepare(self, mysql: dict[str, Any]) -> str:
        """Makes what is missing, and gives the name of this stream's checkpoint."""
        sql = self.sql
        for table, ddl in mysql["tables"].items():
            sql.run(ddl["create"])
            sql.widen(table, {id_: each for id_, each in ddl["widen"].items() if self.rules[id_] == "STRING"})
        for table in STREAM_TABLES:
            options = "ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin"
            sql.run(f"CREATE TABLE IF NOT EXISTS {table.format(text=mysql['text'])} {options}")
        indexes = "information_schema.statistics WHERE table_schema = DATABASE() AND table_name = 'ad_stat'"
        if ["by_city"] not in sql.rows("index_name", indexes):
            sql.run("ALTER TABLE ad_stat ADD KEY by_city (task_id, date, city(100))")
        if task_parameters(sql, self.task_id, mysql["type"]) is None:
            add_task(sql, self.task_id, mysql["type"], {"blacklistThreshold": self.rules["blacklistThreshold"]})
        if not sql.rows("1", f"stream_position WHERE {self.mine}"):
            # A stream that begins again must not add to what it counted before.
            for table in [*mysql["tables"], "stream_skipped", "stream_forgiven", "stream_minutes"]:
                if table != "task":
                    sql.run(f"DELETE FROM {table} WHERE {self.mine}")
            columns = ["task_id", "checkpoint", "rules", "offsets", "batch_id", "line_count", "skipped_count"]
            sql.insert(
                "stream_position", columns, [[self.task_id, uuid4().hex, json.dumps(self.rules), "{}", -1, 0, 0]]
            )
        [[checkpoint, rules]] = sql.rows("checkpoint, HEX(rules)", f"stream_position WHERE {self.mine}")
        for key, value in json.loads(bytes.fromhex(rules)).items():
            if value != self.rules[key]:
                raise DatabaseError(
                    f"Stream {self.task_id} began with {key} = {value}, and this job has {self.rules[key]}. "
                    "Give it another --task-id."
                )
        return str(checkpoint)

    def lock(self) -> tuple[int, dict[int, list[int]]]:
        """Gives the last batch's id, and each partition's next offset and latest time. Other drivers now wait."""
        self.sql.run(f"SELECT 1 FROM stream_position WHERE {self.mine} FOR UPDATE")
        for batch_id, offsets in self.sql.rows("batch_id, HEX(offsets)", f"stream_position WHERE {self.mine}"):
            return batch_id, {int(key): value for key, value in json.loads(bytes.fromhex(offsets)).items()}
        raise DatabaseError(f"The row of stream {self.task_id} in stream_position is gone. Start the job again.")

    def advance(self, batch_id: int, offsets: dict[int, list[int]], lines: int, skipped: int) -> None:
        self.sql.run(
            f"""UPDATE stream_position SET batch_id = {batch_id}, offsets = {mysql_literal(json.dumps(offsets))},
            line_count = line_count + {lines}, skipped_count = skipped_count + {skipped},
            commit_time = UTC_TIMESTAMP(6) WHERE {self.mine}"""
        )

    def stage(self, like: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Puts rows in the temporary table `staged`, with the types that they have in `like`."""
        self.sql.run("DROP TEMPORARY TABLE IF EXISTS staged")
        self.sql.run(f"CREATE TEMPORARY TABLE staged AS SELECT row_no, {mysql_names(columns)} FROM {like} LIMIT 0")
        self.sql.insert("staged", ["row_no", *columns], ([n, *row] for n, row in enumerate(rows, 1)))

    def matching(self, table: str, keys: Sequence[str]) -> str:
        """The rows `t` of a table that have the keys of a staged row `s`. A key may be null."""
        index = "user_id" if "user_id" in keys else "by_city"
        same = " AND ".join(f"t.`{key}` <=> s.`{key}`" for key in keys)
        return f"{table} AS t FORCE INDEX ({index}) ON t.{self.mine} AND {same}"

    def add(self, table: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """An upsert: counts are added to those of the row that has the same other columns."""
        self.stage(table, columns, rows)
        counts = [name for name in columns if name.endswith("_count")]
        matching = self.matching(table, [name for name in columns if name not in counts])
        if counts:
            sums = ", ".join(f"t.{name} = t.{name} + s.{name}" for name in counts)
            self.sql.run(f"UPDATE staged AS s STRAIGHT_JOIN {matching} SET {sums}")
        last = self.last_row(table)
        self.sql.run(
            f"""INSERT INTO {table} (task_id, row_no, {mysql_names(columns)})
            SELECT {self.task_id}, {last} + s.row_no, {", ".join(f"s.`{name}`" for name in columns)}
            FROM staged AS s LEFT JOIN {matching} WHERE t.row_no IS NULL"""
        )

    def last_row(self, table: str) -> int:
        [[last]] = self.sql.rows("n", f"(SELECT MAX(row_no) AS n FROM {table} WHERE {self.mine}) AS last_row")
        return int(last or 0)

    def bans(self) -> list[list[Any]]:
        return self.sql.rows("user_id", f"ad_blacklist WHERE {self.mine}")

    def earlier_clicks(self, clicks: Iterable[Sequence[object]]) -> list[list[Any]]:
        """Only the counts that this batch's clicks could bring to the threshold, however old the stream is."""
        keys = ["date", "user_id", "ad_id"]
        self.stage("ad_user_click_count", [*keys, "click_count"], clicks)
        earlier = "t.click_count - IFNULL(f.click_count, 0)"
        return self.sql.rows(
            f"t.date, t.user_id, t.ad_id, {earlier}",
            f"""staged AS s STRAIGHT_JOIN {self.matching("ad_user_click_count", keys)}
            LEFT JOIN stream_forgiven AS f ON f.task_id = t.task_id AND f.row_no = t.row_no
            WHERE s.click_count + {earlier} >= {self.rules["blacklistThreshold"]}""",
        )

    def lift_bans(self) -> None:
        for row_no, user in sorted(
            self.sql.rows("row_no, HEX(user_id)", f"stream_lift WHERE {self.mine} AND outcome IS NULL")
        ):
            self.lock()
            user = bytes.fromhex(user).decode()
            is_integer = re.fullmatch(r"0|-?[1-9][0-9]{0,18}", user) and -(2**63) <= int(user) < 2**63
            self.stage("ad_blacklist", ["user_id"], [[user]] if is_integer or self.rules["user_id"] == "STRING" else [])
            lifted = self.sql.run(
                f"DELETE t FROM staged AS s STRAIGHT_JOIN {self.matching('ad_blacklist', ['user_id'])}"
            )
            if lifted:
                clicks = self.matching("ad_user_click_count", ["user_id"])
                self.sql.run(
                    f"""REPLACE INTO stream_forgiven
                    SELECT t.task_id, t.row_no, t.click_count FROM staged AS s STRAIGHT_JOIN {clicks}"""
                )
            self.sql.run(
                f"""UPDATE stream_lift SET outcome = '{"lifted" if lifted else "not banned"}',
                offsets = (SELECT offsets FROM stream_position WHERE {self.mine}), lift_time = UTC_TIMESTAMP(6)
                WHERE row_no = {row_no} AND outcome IS NULL"""
            )

    def summarise(self, days: Iterable[object]) -> None:
        """Drops the minutes that have left the window, and writes the tables that are not sums."""
        minutes = f"stream_minutes WHERE {self.mine}"
        [[newest]] = self.sql.rows("n", f"(SELECT MAX(epoch_minute) AS n FROM {minutes}) AS newest")
        self.sql.run(f"DELETE FROM {minutes} AND epoch_minute < {(newest or 0) - 59}")
        of_days = f"date IN ({', '.join(map(mysql_literal, days)) or 'NULL'})"
        ad = "ad_id" if self.rules["ad_id"] == "STRING" else "CAST(ad_id AS SIGNED)"
        summaries = {
            "ad_click_trend": (
                "TRUE",
                ["minute", "ad_id", "click_count"],
                f"""SELECT minute, {ad} AS ad_id, SUM(click_count) AS click_count FROM {minutes} AND click_count > 0
                GROUP BY epoch_minute, minute, stream_minutes.ad_id""",
            ),
            "ad_city_window": (
                "TRUE",
                ["province", "city", "impression_count", "click_count"],
                f"""SELECT province, city, SUM(impression_count) AS impression_count, SUM(click_count) AS click_count
                FROM {minutes} GROUP BY province, city""",
            ),
            "ad_province_top3": (
                of_days,
                ["date", "province", "rank", "ad_id", "click_count"],
                f"""SELECT * FROM (
                  SELECT date, province, ad_id, SUM(click_count) AS click_count,
                    ROW_NUMBER() OVER (PARTITION BY date, province ORDER BY SUM(click_count) DESC, {ad}) AS `rank`
                  FROM ad_stat WHERE {self.mine} AND {of_days} AND click_count > 0 GROUP BY date, province, ad_id
                ) AS ranked WHERE `rank` <= 3""",
            ),
        }
        for table, (outdated, columns, query) in summaries.items():
            self.sql.run(f"DELETE FROM {table} WHERE {self.mine} AND {outdated}")
            names = mysql_names(columns)
            self.sql.run(
                f"""INSERT INTO {table} (task_id, row_no, {names})
                SELECT {self.task_id}, {self.last_row(table)} + ROW_NUMBER() OVER (ORDER BY {names}), {names}
                FROM ({query}) AS summary"""
            )
