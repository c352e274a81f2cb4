// The codes in running text: characters, scripts and reissue marks. Any other full stop is a full stop.
import { matchesAt } from '../../model/text/matches-at.ts';
import type { Node } from '../../model/text/tree.ts';
import { add, addText } from '../red-book/tree.ts';
import { CHARACTERS } from './characters.ts';

/** A reissue of a reissue adds in bold what the first added in italics. */
const REVISIONS = new Map(
  Object.entries({ '[': 'DEL-S', ']': 'DEL-E', Iadd: 'INS-S', Iaddend: 'INS-E', Badd: 'INS-S', Baddend: 'INS-E' }),
);
const SCRIPT = /^(su[bp]|s[bp]s[bp])$/;
const escaped = (name: string): string => name.replace(/[+[\]]/g, '\\$&');
const NAMES = ['su[bp]', 's[bp]s[bp]', ...[...CHARACTERS.keys(), ...REVISIONS.keys()].map(escaped)].join('|');
const CODE = new RegExp(`\\.(${NAMES})\\.`, 'g');

/** `10.sup. 19`: the script has not begun, so the blank cannot end it. */
const BLANK_BEFORE_SCRIPT = / \S/y;
/** The blank that ends a script is dropped if closing punctuation follows. */
const BLANK_BEFORE_PUNCTUATION = / (?:[;:)\]]|['"](?![A-Za-z\d]))/y;
/** Punctuation that is part of a script, as in `A.sub.i,j` and `Al.sub.0.3`, but not in `R.sub.1,R.sub.2`. */
const PUNCTUATION_IN_SCRIPT = /,[A-Za-z\d+-]+(?![A-Za-z\d+'-]|\.su[bp]\.)|\.\d|[:;][A-Za-z\d]/y;
/** Some tables have lost the blank that ends an index: `CH.sub.3R'.sub.4`. */
const RUN_TOGETHER = /\d+(?=[A-Z][A-Za-z']*(?:\.su[bp]\.|\())/y;

/** Whether the last `word` of a line that was cut at the margin ends within a code, or ahead of a script's text. */
export function cutsCode(word: string, next: string): boolean {
  const joined = word + next;
  CODE.lastIndex = 0;
  for (let match = CODE.exec(joined); match && match.index < word.length; match = CODE.exec(joined)) {
    if (CODE.lastIndex + (SCRIPT.test(match[1] as string) ? 1 : 0) > word.length) return true;
  }
  return false;
}

/** Reads the values of one patent, in which a deletion may run over many. */
export class Codes {
  isRevised = false;
  private deletions = 0;
  /** Brackets that a script has opened. */
  private brackets = 0;

  /** Whether a value needs `read`. */
  static mayBeIn(text: string): boolean {
    CODE.lastIndex = 0;
    return CODE.test(text);
  }

  /** Adds a value to `parent` as text and elements. In a table every blank is layout. */
  read(parent: Node, text: string, at: number, isTable = false): void {
    let into = parent;
    let run = '';
    let from = 0;
    const moveTo = (next: () => Node): void => {
      addText(into, run, at);
      run = '';
      into = next();
    };
    const copyTo = (to: number): void => {
      const end = into === parent ? to : this.scriptEnd(text, from, to, isTable);
      run += text.slice(from, end);
      if (end === to) return;
      moveTo(() => parent);
      run = text.slice(!isTable && matchesAt(BLANK_BEFORE_PUNCTUATION, text, end) ? end + 1 : end, to);
    };

    for (let match = this.next(text, 0); match; match = this.next(text, from)) {
      const name = match[1] as string;
      copyTo(match.index);
      from = match.index + match[0].length;
      const revision = REVISIONS.get(name);
      if (revision) {
        moveTo(() => parent);
        add(parent, revision, at);
        this.isRevised = true;
        this.deletions += name === '[' ? 1 : name === ']' ? -1 : 0;
      } else if (SCRIPT.test(name)) {
        moveTo(() => openScript(name, into, parent, at));
        this.brackets = 0;
        // In a table, a script code that stands alone only pads its column.
        const isPadding = isTable && (text[match.index - 1] ?? ' ') <= ' ';
        if (!isPadding && matchesAt(BLANK_BEFORE_SCRIPT, text, from)) from++;
      } else run += CHARACTERS.get(name);
    }
    copyTo(text.length);
    addText(into, run, at);
  }

  /** The next code, skipping what only looks like one: `[Smith et al.].`, `pH 7.0.`, `www.alpha.com`. */
  private next(text: string, from: number): RegExpExecArray | null {
    CODE.lastIndex = from;
    for (let match = CODE.exec(text); match; match = CODE.exec(text)) {
      const { 1: name, index } = match;
      const isNumber = name === '0' && /^[\w)]|\d$/.test((text[index - 1] ?? ' ') + (text[index + 3] ?? ' '));
      if (!isNumber && !(name === ']' && this.deletions === 0) && !text.endsWith('www', index)) return match;
      CODE.lastIndex = index + 1;
    }
    return null;
  }

  /** Where a script ends, or `to` if it goes on. */
  private scriptEnd(text: string, from: number, to: number, isTable: boolean): number {
    if (isTable && matchesAt(RUN_TOGETHER, text, from)) return RUN_TOGETHER.lastIndex;
    for (let i = from; i < to; i++) {
      const char = text[i] as string;
      if (char <= ' ') return i;
      if (char === '(' || char === '[') this.brackets++;
      else if (char === ')' || char === ']') {
        // It may be all of the script, as in `.sup.)`.
        if (this.brackets-- <= 0 && !text.endsWith('.sup.', i) && !text.endsWith('.sub.', i)) return i;
      } else if ('.,:;'.includes(char) && this.brackets <= 0 && !matchesAt(PUNCTUATION_IN_SCRIPT, text, i)) return i;
    }
    return to;
  }
}

/** `.sbsp.` is a subscript of a superscript. Which of the two is the outer one shows in the script that is open. */
function openScript(name: string, open: Node, parent: Node, at: number): Node {
  const tag = (letter: string | undefined): string => (letter === 'b' ? 'SB' : 'SP');
  if (name.length === 3) return add(parent, tag(name[2]), at);
  const current = open === parent || open.parent === parent ? open : (open.parent as Node);
  const fits = current !== parent && [name[1], name[3]].map(tag).includes(current.rule.name);
  const outer = fits ? current : add(parent, tag(name[3]), at);
  return add(outer, tag(outer.rule.name === tag(name[3]) ? name[1] : name[3]), at);
}
