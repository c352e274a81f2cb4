import { bzip2 } from './bzip2/wrapper.ts';
import { compress } from './compress/wrapper.ts';
import { gzip } from './gzip/wrapper.ts';
import { iso9660 } from './iso9660/wrapper.ts';
import { tarTape } from './tape/wrapper.ts';
import { tar } from './tar/wrapper.ts';
import type { Wrapper } from './wrapper.ts';
import { xz } from './xz/wrapper.ts';
import { zip } from './zip/wrapper.ts';

/** The first that matches a file opens it. */
export const WRAPPERS: readonly Wrapper[] = [tar, gzip, bzip2, xz, compress, zip, tarTape, iso9660];
