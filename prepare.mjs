// Runs before the build whenever npm installs or packs this checkout, and does what npm leaves undone.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

// `npm pack` in a fresh clone, and a global install from a git URL, come here with no dependency installed.
// npm passes its own options on to scripts, so those that would install elsewhere, or not at all, are turned off.
if (!existsSync('node_modules/esbuild')) {
  execSync('npm ci --include=dev --ignore-scripts --no-global --location=project --no-dry-run --no-audit --no-fund', {
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

// In a global install from a git URL, npm replaces the package's folder with a link to its temporary clone, unpacks
// through that link, and deletes the clone (https://github.com/npm/cli/issues/3692). So the folder is put back.
const isTemporaryClone = '_PACOTE_NO_PREPARE_' in process.env;
if (isTemporaryClone) {
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'unreel');
  if (existsSync(installed) && realpathSync(installed) === realpathSync('.')) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
