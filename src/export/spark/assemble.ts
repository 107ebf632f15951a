// A job is its own definitions, and as much of the fixed Python in ./python as those use.
import behaviour from './python/behaviour.py?raw';
import conditions from './python/conditions.py?raw';
import database from './python/database.py?raw';
import files from './python/files.py?raw';
import logValues from './python/log_values.py?raw';
import notebook from './python/notebook.py?raw';
import parameters from './python/parameters.py?raw';
import pythonCells from './python/python_cells.py?raw';
import running from './python/running.py?raw';
import stream from './python/stream.py?raw';
import streamState from './python/stream_state.py?raw';
import tables from './python/tables.py?raw';
import task from './python/task.py?raw';
import taskTable from './python/task_table.py?raw';
import values from './python/values.py?raw';
import versions from './python/versions.py?raw';

const OF_BATCHES = [
  pythonCells,
  parameters,
  conditions,
  behaviour,
  files,
  values,
  logValues,
  tables,
  running,
];
/** A class comes before the annotations that name it. */
const KINDS = {
  task: [task, ...OF_BATCHES, database, taskTable],
  notebook: [notebook, ...OF_BATCHES],
  stream: [database, taskTable, streamState, stream],
};

const IMPORTS: Readonly<Record<string, string>> = {
  argparse: 'import argparse',
  ast: 'import ast',
  json: 'import json',
  linecache: 'import linecache',
  os: 'import os',
  re: 'import re',
  sys: 'import sys',
  time: 'import time',
  namedtuple: 'from collections import namedtuple',
  Iterable: 'from collections.abc import Iterable',
  Iterator: 'from collections.abc import Iterator',
  Sequence: 'from collections.abc import Sequence',
  closing: 'from contextlib import closing',
  contextmanager: 'from contextlib import contextmanager',
  datetime: 'from datetime import datetime',
  reduce: 'from functools import reduce',
  Path: 'from pathlib import Path',
  Lock: 'from threading import Lock',
  Any: 'from typing import Any',
  uuid4: 'from uuid import uuid4',
  Py4JJavaError: 'from py4j.protocol import Py4JJavaError',
  PySparkException: 'from pyspark.errors import PySparkException',
  Column: 'from pyspark.sql import Column',
  DataFrame: 'from pyspark.sql import DataFrame',
  SparkSession: 'from pyspark.sql import SparkSession',
  F: 'from pyspark.sql import functions as F',
  T: 'from pyspark.sql import types as T',
};

const TEXT = /"""[^]*?"""|(f?)(["'])(?:(?!\2)[^\\\n]|\\.)*\2|#.*/g;

export interface JobParts {
  readonly kind: keyof typeof KINDS;
  /** The module's docstring. */
  readonly about: string;
  /** The parameters, the SQL and the settings. They open the job, before any import. */
  readonly constants: readonly string[];
  /** How this job's files are read, and its parameters checked. */
  readonly definitions: readonly string[];
}

export function assemble({ kind, about, constants, definitions }: JobParts): string {
  const library = KINDS[kind].flatMap(definitionsIn);
  const used = new Set(['main', ...definitions.flatMap(namesIn)]);
  // A set's loop also visits what is added on the way.
  for (const name of used) {
    for (const other of namesIn(library.find((each) => each.name === name)?.code ?? '')) used.add(other);
  }
  const needed = library.filter(({ name }) => used.has(name)).map(({ code }) => code);
  const imports = Object.entries(IMPORTS).flatMap(([name, line]) => (used.has(name) ? [line] : []));
  // Annotations such as `str | None` would fail on Python 3.9.
  const head = [`"""${about}\n"""`, 'from __future__ import annotations', ...constants].join('\n\n');
  const [check] = definitionsIn(versions);
  const start = `# That was the analysis. Its helpers follow.\n\n\n${check.code}\n\n\n${check.name}()\n\n${imports.join('\n')}`;
  const rule = '# From here on, all jobs are alike.';
  const end = 'if __name__ == "__main__":\n    main()\n';
  return [head, start, ...definitions, `${rule}\n\n${needed.join('\n\n\n')}`, end].join('\n\n\n');
}

/** A Python file's top-level definitions. Each begins after an empty line, and the opening comment and the imports are skipped. */
function definitionsIn(file: string): { name: string; code: string }[] {
  return file
    .replaceAll('\r', '')
    .split(/\n\n+(?=\S)/)
    .flatMap((code) => {
      const name = /^(?:@\w+\n)?(?:def |class )?(?!from |import )(\w+)/.exec(code)?.[1];
      return name ? [{ name, code: code.trim() }] : [];
    });
}

function namesIn(code: string): string[] {
  const withoutText = code.replace(TEXT, (text, formatted) => (formatted ? text : ' '));
  return withoutText.match(/(?<![.\w])\w+/g) ?? [];
}
