import { execFileSync, spawnSync } from 'node:child_process';
import { MAIN } from './service.ts';

export const unreel = (args: string[], input?: Uint8Array) =>
  spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', input });

/** The name and the `--help` text of a command, and of each of its subcommands. */
export function helpTexts(path: string[] = []): [string, string][] {
  const help = unreel([...path, '--help']).stdout;
  const subcommands = [...(help.split('Commands:')[1] ?? '').matchAll(/^ {2}(?!help|unreel)([a-z]+) /gm)];
  return [[['unreel', ...path].join(' '), help], ...subcommands.flatMap(([, name]) => helpTexts([...path, name]))];
}

/** Runs shell commands of the manual, and gives what they print. It throws at the first that fails. */
export const asTyped = (commands: string, cwd: string) =>
  execFileSync('bash', ['-ec', `unreel() { "${process.execPath}" "${MAIN}" "$@"; }\n${commands}`], {
    cwd,
    encoding: 'utf8',
  });
