// Tells from the start of a file on a shelf whether it is read alone or with those around it.
import { classify } from '../../convert/plan/classify.ts';
import { contentOf } from '../../convert/plan/data-set.ts';
import { peekVolume } from '../../convert/plan/volume-links.ts';
import { sourceFile } from '../../media/input-file.ts';
import type { Sink, Source } from '../../model/bytes/ports.ts';
import { Ledger } from '../../model/ledger.ts';
import { isRegister } from '../../readers/register/reader.ts';

/** A `tape` is anything that is a medium by itself, such as a disc image or a register. An `index` is a disc's. */
export type Sort = 'tape' | 'archive' | 'index' | 'page' | 'text' | 'other';

const NOWHERE: Sink = { write: async () => {} };

export async function sortOf(source: Source): Promise<Sort> {
  const ledger = new Ledger(NOWHERE);
  const origin = { input: source.name, account: ledger.open(source.name), source: 0 };
  const file = sourceFile(source, origin, ledger.accountOf(origin));
  const wrapper = await classify(file);
  if (wrapper) return wrapper.isMedium ? 'tape' : 'archive';
  if (isRegister(file)) return 'tape';
  if (file.kind) return file.kind === 'index' ? 'index' : 'page';
  if ((await peekVolume(file)).dataSets[0]?.name) return 'tape';
  const content = await contentOf(file.peek());
  if (!content) return 'other';
  return content.isText ? 'text' : 'tape';
}
