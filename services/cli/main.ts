#!/usr/bin/env node
import { canRunBundle, runBundle } from './bundle.ts';

if (process.argv[2] === 'convert' && canRunBundle) runBundle();
else await import('./commands.ts');
