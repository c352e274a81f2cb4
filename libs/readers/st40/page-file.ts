import { DESCRIPTOR_BYTES } from '../../media/descriptors.ts';
import type { InputFile } from '../../media/input-file.ts';
import { firstBytes } from '../../model/bytes/window.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import { ST33, ST33_SHAPE, type St33Prefix } from '../st33/prefix.ts';

/**
 * The header of a page file (ST.40 Appendix E): an RDW and an ST.33 prefix. The whole image follows, whatever
 * lengths they state, since a page can be longer than they can count.
 */
export function pageFilePrefix(head: Buffer): St33Prefix | null {
  if (head.length < DESCRIPTOR_BYTES + PREFIX_BYTES) return null;
  const bytes = head.subarray(DESCRIPTOR_BYTES, DESCRIPTOR_BYTES + PREFIX_BYTES);
  const prefix = new Prefix(ST33, bytes);
  return ST33_SHAPE.test(prefix.chars) ? prefix : null;
}

export async function peekPrefix(file: InputFile): Promise<St33Prefix | null> {
  return pageFilePrefix(await firstBytes(file.peek(), DESCRIPTOR_BYTES + PREFIX_BYTES));
}
