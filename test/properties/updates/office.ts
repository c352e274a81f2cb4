// A patent office that knows the true state of one application's publications, and sends records about them. It is the
// model that the product is tested against, and shares no code with the rules for updates.
import { encodeIn } from '../../../libs/model/charset/ebcdic.ts';
import { changed, ebd } from '../../support/collections.ts';
import { inventedImage } from '../../support/invented.ts';
import { type St35Document, st33Records, st35Records } from '../../support/record-writer.ts';

/** What one day's three media get. */
export interface Post {
  week: string[];
  st35: Buffer[];
  st33: Buffer[];
}

export const imageOf = (seed: number) => inventedImage(seed, 256, 16);
const MISSING = 0;
const textComponent = (id: string, text: string) => ({
  id,
  data: encodeIn('ebcdic', text),
  width: 0,
  height: 0,
  items: { componentType: 'TXT', dataType: 'T' },
});

export class Office {
  kind = 'A1';
  /** Undefined until a record has come. */
  state?: 'live' | 'deleted by tape' | 'deleted by bulletin';
  /** Undefined where no bibliography has come. */
  owner?: string;
  priority = '';
  abstract?: string;
  /** A word for each page of the text. */
  description: string[] = [];
  claims?: { lang: string; word: string };
  /** By page, the seed of each drawing. */
  drawings = new Map<number, number>();
  pages: number[] = [];
  revisions: number[] = [];
  /** The number's other publications: `A3 19970305 D`. */
  others = new Map<string, string>();
  reportPages: number[] = [];
  readonly story: string[] = [];

  /** As it was published. A back file repeats this, whatever has changed since. */
  #printed = { kind: 'A1', owner: 'Owner0', priority: '100', abstract: 'Abstract0' };
  #isChanged = false;
  #isAbstractDeleted = false;
  #correction?: { date: string; from: string };
  #count = 0;
  #day = '';
  #post: Post;

  constructor(
    readonly number: string,
    public date: string,
    readonly random: (below: number) => number,
  ) {}

  /** Does one of the things that are possible today. */
  act(day: string, post: Post) {
    [this.#day, this.#post] = [day, post];
    const possible = Object.entries(this.#events()).filter(([, event]) => event);
    if (possible.length === 0) return;
    const isDue = day === this.date && this.state !== 'deleted by tape' && this.random(4) > 0;
    const [name, event] = isDue ? ['bulletin', () => this.#announce()] : possible[this.random(possible.length)];
    this.story.push(`${day} ${name}`);
    (event as () => void)();
  }

  #events() {
    const isLive = this.state === 'live';
    const isOut = isLive && this.#day > this.date;
    const mayDeliver = isLive || !this.state;
    const hasText = isLive && this.description.length > 0;
    const hasPages = isLive && this.pages.length > 0;
    const [drawing] = [...this.drawings.keys()].slice(this.random(this.drawings.size || 1));
    const otherKind = this.kind === 'A1' ? 'A2' : 'A1';
    const report = this.others.get('A3');
    const hasReport = isOut && this.kind === 'A2' && report?.endsWith(' ');
    return {
      text: mayDeliver && !hasText && (() => this.#sendText()),
      scan: mayDeliver && !hasPages && (() => this.#sendPages()),
      'front page': hasPages && (() => this.#st33([this.#seed()], { kind: this.#printed.kind })),
      'scan of deleted paper':
        this.state === 'deleted by bulletin' && (() => this.#st33([this.#seed()], this.#printed)),
      'text replaced': hasText && (() => this.#replaceText()),
      'page of text replaced': hasText && this.description.length > 2 && (() => this.#replacePageOfText()),
      'drawing replaced': hasText && drawing && (() => this.#markDrawing(drawing, 'R')),
      'drawing deleted': hasText && drawing && (() => this.#markDrawing(drawing, 'D')),
      'page replaced': hasPages && (() => this.#replacePage()),
      'pages replaced': hasPages && (() => this.#sendPages('R')),
      revision: hasPages && (() => this.#revise({ revisory: 1 })),
      reprint: hasPages && (() => this.#revise({ correction: 'W1' })),
      'deleted by tape': isLive && (() => this.#deleteByTape()),
      'deleted and sent anew': isLive && (() => [this.#deleteByTape(), this.#sendAgain()]),
      'sent again': this.state === 'deleted by tape' && (() => this.#sendAgain()),
      'new owner': isOut && (() => this.#change({ owner: this.#word('Owner') })),
      'new priority': isOut && (() => this.#change({ priority: `${this.#seed()}` })),
      'priority deleted': isOut && (() => this.#change({ priority: '' })),
      'abstract deleted': isOut && this.abstract && (() => this.#deleteAbstract()),
      'new kind': isOut && (() => [this.#change({}, { B130: changed('R', otherKind) }), this.#become(otherKind)]),
      'kind corrected': isOut && (() => this.#correctKind(otherKind)),
      'correction cancelled': isOut && this.#correction && (() => this.#cancel()),
      'file corrected': isOut && (() => this.#change({ owner: this.#word('Owner') }, this.#corrects('A9', 'YF'))),
      'search report': isOut && this.kind === 'A2' && !report && (() => this.#announceReport()),
      'search report scanned': hasReport && this.reportPages.length === 0 && (() => this.#sendReport(report)),
      'search report deleted': hasReport && (() => this.#deleteReport(report)),
      'deleted by bulletin': isOut && (() => this.#deleteByBulletin()),
      'change after deletion': this.state === 'deleted by bulletin' && (() => this.#change({})),
      'published anew': this.state === 'deleted by bulletin' && (() => this.#publishAnew()),
    };
  }

  #seed = () => Number(this.number) * 100 + ++this.#count;
  #word = (stem: string) => `${stem}${++this.#count}`;
  #current = () => (this.owner ? { owner: this.owner, priority: this.priority } : this.#printed);

  #record({ owner, priority }, more = {}) {
    const B300 = priority && `<B310>${priority}</B310><B320><DATE>19940607</B320><B330><CTRY>SE</B330>`;
    const B430 = `<DATE>${this.date}<BNUM>199627`;
    return ebd({ number: this.number, kind: this.kind, date: this.date, owner, B300, B430, ...more });
  }

  #st35(document: Partial<St35Document>, items = {}) {
    const dated = { productionDate: this.#day, ...items };
    this.#post.st35.push(...st35Records({ number: this.number, kind: this.kind, ...document, items: dated }));
  }

  #st33(seeds: number[], { kind = this.kind }, items = {}) {
    const dates = { fullDate: this.#day, shortDate: this.#day.slice(2), publicationDate: this.date };
    const document = { number: this.number, kind, pages: seeds.map(imageOf), items: { ...dates, ...items } };
    this.#post.st33.push(...st33Records(document));
  }

  #announce() {
    const { abstract, ...printed } = this.#printed;
    this.#post.week.push(this.#record(printed, { body: `<SDOAB LA=E><P>${abstract}</SDOAB>` }));
    if (!this.owner) Object.assign(this, printed);
    this.abstract ??= abstract;
    this.state = 'live';
  }

  /** The text in one component, or in one for each page. */
  #textOf(bibliography, kind: string, status: string, drawings = []) {
    const abstract = this.abstract ? `<SDOAB LA=E><P>${this.abstract}</SDOAB>` : '';
    const tags = [...this.drawings.keys()].map((page) => `<EMI ID="${page}.1" HE=1 WI=22 TI=DR>`).join('');
    const claims = `<SDOCL LA=${this.claims.lang[0].toUpperCase()}><OL><LI>${this.claims.word}</OL></SDOCL>`;
    const body = `${abstract}<SDODE LA=E><P>${this.description.join(' \f')}</SDODE>${claims}${tags && `<SDODR>${tags}</SDODR>`}`;
    const pages = this.#record(bibliography, { kind, body }).split('\f');
    const texts = pages.map((text, at) => textComponent(pages.length > 1 ? `000${at + 1}0000` : '00000001', text));
    this.#st35({ kind, images: [...texts, ...drawings] }, { status, componentStatus: status });
  }

  #newWords() {
    this.description = Array.from({ length: this.random(2) ? 1 : 3 }, () => this.#word('Description'));
    this.claims = { lang: this.random(2) ? 'en' : 'de', word: this.#word('Claim') };
  }

  #drawing(page: number, seed: number, componentStatus: string) {
    const image = seed === MISSING ? { ...imageOf(1), data: Buffer.alloc(4) } : imageOf(seed);
    return { ...image, id: `00${page}0001`, sections: ['drawings' as const], items: { componentStatus } };
  }

  #sendText() {
    const { kind, abstract, ...printed } = this.#printed;
    this.#newWords();
    for (let page = 11 + this.random(3); page < 14; page++)
      this.drawings.set(page, this.random(4) ? this.#seed() : MISSING);
    const drawings = [...this.drawings].map(([page, seed]) => this.#drawing(page, seed, seed === MISSING ? 'M' : 'N'));
    this.abstract = abstract;
    this.#textOf(printed, kind, 'N', drawings);
    if (this.#isAbstractDeleted) this.abstract = undefined;
    if (!this.#isChanged) Object.assign(this, printed);
    this.state = 'live';
  }

  #replaceText() {
    this.#newWords();
    // The new text may drop a drawing, after which the others have other names.
    if (this.drawings.size > 1 && this.random(2)) this.drawings.delete([...this.drawings.keys()][0]);
    this.#textOf(this.#current(), this.kind, 'R');
  }

  #replacePageOfText() {
    this.description[1] = this.#word('Description');
    this.#st35(
      { images: [textComponent('00020000', `${this.description[1]} `)] },
      { status: 'R', componentStatus: 'R' },
    );
  }

  #markDrawing(page: number, status: 'R' | 'D') {
    const seed = status === 'R' ? this.#seed() : MISSING;
    this.#st35({ images: [this.#drawing(page, seed, status)] }, { status: 'R' });
    if (status === 'R') this.drawings.set(page, seed);
    else this.drawings.delete(page);
  }

  #sendPages(status = 'N') {
    this.pages = Array.from({ length: 2 + this.random(3) }, this.#seed);
    this.#st33(this.pages, status === 'N' ? this.#printed : this, { status });
    this.state = 'live';
  }

  #replacePage() {
    const at = this.random(this.pages.length);
    this.pages[at] = this.#seed();
    const mark = this.random(2) ? { status: 'R' } : { frameStatus: 'R' };
    this.#st33([this.pages[at]], this, { ...mark, page: at + 1, pages: this.pages.length });
  }

  #revise(items) {
    this.revisions.push(this.#seed());
    this.#st33(this.revisions.slice(-1), this, { ...items, publicationDate: this.#day });
  }

  #empty(state: Office['state']) {
    const content = {
      abstract: undefined,
      description: [],
      claims: undefined,
      drawings: new Map(),
      pages: [],
      revisions: [],
    };
    Object.assign(this, content, { state });
    this.#correction = undefined;
  }

  #deleteByTape() {
    this.#st35({ text: ' ' }, { status: 'D', componentStatus: 'D' });
    this.#empty('deleted by tape');
  }

  #sendAgain() {
    this.#printed = { ...this.#printed, ...this.#current(), kind: this.kind };
    if (this.#isAbstractDeleted) this.#printed.abstract = undefined;
    this.#sendText();
  }

  #change(facts, more = {}) {
    Object.assign(this, { ...this.#current(), kind: this.kind, abstract: this.abstract }, facts);
    const marks = this.priority ? {} : { B300: changed('D') };
    this.#post.week.push(this.#record(this, { date: this.#day, status: 'R', ...marks, ...more }));
    this.#isChanged = true;
  }

  #deleteAbstract() {
    this.#change({ abstract: undefined }, { body: `<SDOAB LA=E>${changed('D')}</SDOAB>` });
    this.#isAbstractDeleted = true;
  }

  #become(kind: string) {
    this.others.set(this.kind, `${this.kind} ${this.date} D`).delete(kind);
    this.kind = kind;
    this.#correction = undefined;
  }

  #corrects(kind: string, code: string, newKind = '') {
    const B100 = `<B132EP>${this.kind}${newKind && `<B133EP>${newKind}`}`;
    const B150 = `<B150><B151EP>${code}</B150>`;
    return { kind, date: this.#day, status: 'C', B100, B150, B400: `<B480><DATE>${this.#day}</B480>` };
  }

  #correctKind(kind: string) {
    const from = this.kind;
    this.#post.week.push(this.#record(this.#current(), this.#corrects('A8', 'W1', kind)));
    this.others.set(`A8 ${this.#day}`, `A8 ${this.#day} `);
    this.#become(kind);
    this.#correction = { date: this.#day, from };
  }

  #cancel() {
    const { date, from } = this.#correction;
    const code = `DL</B151EP><B152EP><DATE>${date}</B152EP>`;
    this.#post.week.push(this.#record(this.#current(), this.#corrects('A8', code)));
    this.others.set(`A8 ${date}`, `A8 ${date} D`);
    this.#become(from);
  }

  #announceReport() {
    this.#change({}, { B800: `<B880>${changed('N', `<DATE>${this.#day}<BNUM>199710`)}</B880>` });
    this.others.set('A3', `A3 ${this.#day} `);
  }

  #sendReport(entry: string) {
    this.reportPages = [this.#seed()];
    this.#st33(this.reportPages, { kind: 'A3' }, { publicationDate: entry.split(' ')[1] });
  }

  #deleteReport(entry: string) {
    this.#change({}, { B800: `<B880>${changed('D')}</B880>` });
    this.others.set('A3', `${entry}D`);
    this.reportPages = [];
  }

  #deleteByBulletin() {
    this.#change({}, { B430: changed('D') });
    this.#empty('deleted by bulletin');
  }

  #publishAnew() {
    this.date = this.#day;
    this.#printed = { kind: this.kind, owner: this.#word('Owner'), priority: '', abstract: this.#word('Abstract') };
    [this.owner, this.#isChanged, this.#isAbstractDeleted] = [undefined, false, false];
    this.#announce();
  }
}
