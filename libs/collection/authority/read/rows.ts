// Lines and cells of delimited text. A CSV library would need the separator beforehand, and rows of equal length to
// be quick; title rows and Annex II's optional columns give neither.

export const LONGEST_ROW = 65_536;
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const LINE_END = /\r\n|\r|\n/;
/** A cell in quotes, in which a doubled quote stands for one. Spreadsheets keep leading zeros as `="007"`. */
const QUOTED = / *=?"((?:[^"]|"")*)"(?!")/y;
const OPEN_QUOTE = / *"/y;

/** The lines of a text, in batches, whatever ends them. It stops at the start of a line that is too long. */
export async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of chunks) {
    const text = rest + chunk.replace(FULL_WIDTH, (character) => character.normalize('NFKC'));
    // A CR at the very end may be half of a CRLF.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = (held ? text.slice(0, -1) : text).split(LINE_END);
    rest = lines.pop() + held;
    yield lines;
    if (rest.length > LONGEST_ROW + held.length) break;
  }
  yield [rest];
}

/** A row's cells, trimmed, or null if it ends inside quotes and so goes on in the next line. */
export function cellsOf(row: string, separator: string): string[] | null {
  const plain = !row.includes('"');
  const cells: string[] = [];
  for (let at = 0; at <= row.length; ) {
    QUOTED.lastIndex = OPEN_QUOTE.lastIndex = at;
    const inside = plain ? undefined : QUOTED.exec(row)?.[1];
    if (!plain && inside === undefined && OPEN_QUOTE.test(row)) return null;
    const from = inside === undefined ? at : QUOTED.lastIndex;
    const next = row.indexOf(separator, from);
    const end = next < 0 ? row.length : next;
    cells.push(tidy((inside?.replaceAll('""', '"') ?? '') + row.slice(from, end)));
    at = end + 1;
  }
  return cells;
}

/** A spreadsheet is told that a cell is text by a leading apostrophe, or by a formula that is only a string. */
function tidy(cell: string): string {
  const text = cell.trim();
  if (text.startsWith('="')) return /^="([^"]*)"$/.exec(text)?.[1]?.trim() ?? text;
  return text.startsWith("'") ? text.slice(1, text.endsWith("'") ? -1 : undefined) : text;
}
