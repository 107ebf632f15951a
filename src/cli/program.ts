// The commands and their flags.
import { Argument, Command, Option } from 'commander';
import { description, version } from '../../package.json';
import { MODULES } from '../modules';
import { REPORT_EXTRAS } from '../notebook/document/report';
import {
  addPair,
  addPath,
  anyNumber,
  brokerList,
  jsonObject,
  someOf,
  topicName,
  wholeNumber,
} from './arguments';
import { addCorrectionOptions } from './corrections';
import { exportSpark } from './export-spark';
import { generate } from './generate';
import { PASSWORD_VARIABLE, SASL_MECHANISMS, USERNAME_VARIABLE } from './kafka/security';
import { DEMO_ACTIONS, notebook } from './notebook';
import type { Format } from './results';
import { run } from './run';
import { DEFAULT_PORT, serve } from './serve';
import { site } from './site';
import { sql } from './sql';
import { submit } from './submit';

function confOption(): Option {
  return new Option('--conf <key=value>', 'a setting, by its Spark name (repeatable)').argParser(addPair);
}

function formatOption(): Option {
  return new Option('--format <format>', 'how results are printed')
    .choices(['table', 'json'])
    .default('table');
}

function withTaskOptions(command: Command): Command {
  return command
    .option('--actions <path>', 'the click log: a file or a folder', addPath)
    .option('--users <path>', 'the user table', addPath)
    .option('--products <path>', 'the product table', addPath)
    .option('--cities <path>', 'the city table', addPath)
    .option('--ads <path>', 'the ad log', addPath)
    .option('--param <json>', 'task parameters, such as {"startAge": 20}', jsonObject)
    .option('--strategy <name>', 'which physical job computes the result (default: tuned)');
}

export function createProgram(): Command {
  const program = new Command('shufflebook').description(description).version(version).exitOverride();

  program
    .command('serve')
    .description('serve the notebook on 127.0.0.1')
    .option(
      '--port <n>',
      `the port, or 0 for any free one (default: the first free from ${DEFAULT_PORT})`,
      wholeNumber(0, 65535),
    )
    .option('--site <dir>', 'serve a site that the command `site` built')
    .option('--kafka <brokers>', 'feed the ad stream from Kafka: host:port, with commas between', brokerList)
    .option('--topic <name>', 'the topic of ad events, for --kafka', topicName)
    .option('--kafka-tls', 'connect to the brokers with TLS')
    .option('--kafka-ca <file>', 'connect with TLS, and trust only the authorities in this PEM file')
    .addOption(
      new Option(
        '--kafka-sasl <mechanism>',
        `log in as $${USERNAME_VARIABLE}, with $${PASSWORD_VARIABLE}`,
      ).choices(SASL_MECHANISMS),
    )
    .action(serve);

  withTaskOptions(program.command('run'))
    .description('run an analysis on log files')
    .addArgument(new Argument('<module>', 'the analysis').choices(MODULES))
    .option('--metrics', "also print this run's rows of system.tasks")
    .option('--out <dir>', 'also write each result table to <dir>/<table>.csv')
    .option('--xlsx <file>', 'also write the results as a workbook, with a sheet for each table')
    .option('--mysql <file>', 'also write the results as a SQL dump for MySQL or MariaDB')
    .option(
      '--task-id <n>',
      "the dump's task_id (default: the time, in ms since 1970)",
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    )
    .addOption(confOption())
    .addOption(formatOption())
    .action(run);

  program
    .command('sql')
    .description('run Spark SQL statements')
    .addOption(new Option('-e, --execute <sql>', 'the statements, separated by ";"').conflicts('file'))
    .option('-f, --file <file>', 'a file of statements')
    .option('--table <name=path>', 'a file or a folder to read as a table (repeatable)', addPair)
    .option('--keep-going', 'carry on after a statement fails')
    .addOption(confOption())
    .addOption(formatOption())
    .action(sql);

  program
    .command('submit')
    .description('run a PySpark script')
    .argument('<job.py>', 'the script')
    .argument(
      '[argument...]',
      "the script's own arguments; put -- before any named --conf, --table or --help",
    )
    .option('--table <name=path>', 'a file or a folder to read as a table (repeatable)', addPair)
    .addOption(confOption())
    .allowUnknownOption()
    .action(submit);

  program
    .command('notebook')
    .description("run a notebook's cells from top to bottom")
    .argument('<file>', 'the notebook, as Markdown or as a bundle')
    .option('--table <name=path>', 'a file or a folder to read as a table (repeatable)', addPair)
    .option('--demo-actions <n>', 'the size of the demo data, without --table', anyNumber, DEMO_ACTIONS)
    .option('--keep-going', 'carry on after a cell does not do as expected')
    .option('--report <file>', 'write the report, as one HTML file')
    .option(
      '--include <parts>',
      `also put these in the report, with commas between: ${REPORT_EXTRAS.join(', ')}`,
      someOf(REPORT_EXTRAS),
    )
    .addOption(confOption())
    .addOption(formatOption())
    .action(notebook);

  program
    .command('history')
    .description("explain where a Spark application's time went, from its event log")
    .argument('<log>', "a log, a rolling log's folder, or the History Server's zip file")
    .addOption(formatOption())
    // Imported here, since the library also loads this code, and must not find it in the command's own file.
    .action(async (log: string, options: { format: Format }) =>
      (await import('./history')).history(log, options),
    );

  program
    .command('site')
    .description('build a static site with your own notebooks, their data and a contents page')
    .requiredOption('--notebooks <dir>', 'the notebooks, with the data files and images that they name')
    .requiredOption('--out <dir>', 'the folder for the site')
    .option('--title <text>', "the site's title (default: that of index.md, or the folder's name)")
    .action(site);

  program
    .command('generate')
    .description("write a made-up shop's input tables as CSV")
    .requiredOption('--actions <n>', 'how many actions the click log has', anyNumber)
    .option('--seed <n>', 'the same seed gives the same rows (default: 0)', anyNumber)
    .option(
      '--weeks <n>',
      "a shop of n weeks, with events, prices and names (default: one week in the course's layout)",
      anyNumber,
    )
    .option(
      '--skew <share>',
      'the share of actions, from 0 to 1, that goes to hot keys (default: 0)',
      anyNumber,
    )
    .option('--bot <share>', "a further share for the bot's one session (default: 0)", anyNumber)
    .option('--guests <share>', 'a further share for guests, who have the user id 0 (default: 0)', anyNumber)
    .option('--guest-ids <n>', 'spread the guests over n ids: 0, -1 and so on (default: 1)', anyNumber)
    .requiredOption('--out <dir>', 'the folder for <table>.csv')
    .addOption(confOption())
    .action(generate);

  withTaskOptions(program.command('export-spark'))
    .description("write a PySpark job for an analysis, or for a notebook's SQL cells")
    .argument('<module|notebook>', `one of ${MODULES.join(', ')}, or a notebook's .md file`)
    .option(
      '--table <name=path>',
      'for a notebook: a file or a folder to read as a table (repeatable)',
      addPair,
    )
    .option('--stream', 'for ads: a Structured Streaming job, from Kafka to MySQL')
    .option('--text-ids', 'for --stream: ids are text (default: as in --ads, or else integers)')
    .requiredOption('--out <dir>', 'the folder for job.py')
    .addOption(confOption())
    .action(exportSpark);

  program.commands
    .filter((command) => ['run', 'sql', 'export-spark'].includes(command.name()))
    .forEach(addCorrectionOptions);
  return program;
}
