// ST.36 text as HTML. Elements and attributes are taken from the tables here, never from the document.
import { type ComponentChildren, h } from 'preact';
import { formula } from './formula.tsx';
import { SearchReport } from './search-report.tsx';
import { table } from './table.tsx';

/** `instead` is shown if the document lacks the image's file. */
type Picture = (image: Element, instead?: ComponentChildren) => ComponentChildren;

/** By ST.36 element: the HTML element and its class. Any other element gives just its text. */
const HTML = new Map<string, [tag: string, className?: string]>([
  ...'b i sub sup pre li dl dt dd'.split(' ').map((tag): [string, [string]] => [tag, [tag]]),
  ['sub2', ['sub']],
  ['sup2', ['sup']],
  ['patcit', ['cite']],
  ['nplcit', ['cite']],
  ['heading', ['h4']],
  ['smallcaps', ['span', 'smallcaps']],
  ['claim-text', ['div', 'claim-text']],
  ['tables', ['div', 'block']],
  ['title', ['div', 'caption']],
]);
const COUNTERS = ['a', 'A', 'i', 'I'] as const;
/** An item that begins with its own number or letter. */
const NUMBERED = /^\s*(\[?\(?\w{1,4}[.):]|\d)/;

/** The page's address is a route, so a link within the text scrolls instead. */
function jumpTo(id: string): void {
  [...document.querySelectorAll<HTMLElement>('.paper [data-id]')]
    .find(({ dataset }) => dataset.id === id)
    ?.scrollIntoView();
}

/** The EPO numbers headings and tables 0000. */
function numberOf(element: Element): string {
  const given = element.getAttribute('num') ?? '';
  return /^0*$/.test(given) ? '' : given;
}

export function markup(parent: Element, picture: Picture): ComponentChildren {
  return [...parent.childNodes].map((node) => {
    if (node instanceof Text) return node.data;
    return node instanceof Element ? elementOf(node, picture) : null;
  });
}

function elementOf(element: Element, picture: Picture): ComponentChildren {
  const name = element.localName;
  if (name === 'math') return formula(element);
  if (name === 'tgroup') return table(element, (entry) => markup(entry, picture));
  if (name === 'srep-for-pub') return <SearchReport report={element} />;
  const inside = markup(element, picture);
  const id = element.getAttribute('id');
  const number = numberOf(element);
  switch (name) {
    case 'img':
    case 'doc-page':
      return picture(element);
    case 'br':
      return <br />;
    case 'p':
      return (
        <div class={id?.startsWith('note') ? 'paragraph note' : 'paragraph'} data-id={id}>
          {number && <span class="margin">[{number}]</span>}
          {inside}
        </div>
      );
    case 'claim':
      return (
        <div class="paragraph" data-id={id}>
          {number && !/^[\s[]*\d+(\s*[-–]\s*\d+)?\s*\./.test(element.textContent) && (
            <span class="margin">{number.replace(/^0+/, '')}.</span>
          )}
          {inside}
        </div>
      );
    case 'ul':
      return (
        <ul data-id={id} data-style={element.getAttribute('list-style')}>
          {inside}
        </ul>
      );
    case 'ol':
      return (
        <ol
          data-id={id}
          type={COUNTERS.find((type) => type === element.getAttribute('ol-style'))}
          data-style={NUMBERED.test(element.textContent) ? 'none' : undefined}
        >
          {inside}
        </ol>
      );
    case 'u':
      return <u data-style={element.getAttribute('style')}>{inside}</u>;
    case 'o':
      return (
        <span class="overline" data-style={element.getAttribute('ostyle')}>
          {inside}
        </span>
      );
    case 'crossref':
    case 'claim-ref':
      return (
        <button type="button" class="pointer" onClick={() => jumpTo(element.getAttribute('idref') ?? '')}>
          {element.textContent ? inside : <sup title="Follow the reference">↓</sup>}
        </button>
      );
    case 'figure': {
      const change = element.querySelector('img')?.getAttribute('alt');
      return (
        <figure>
          {inside}
          {change && <figcaption class="caption">[{change}]</figcaption>}
        </figure>
      );
    }
    case 'chemistry':
      return <span data-id={id}>{inside}</span>;
    case 'maths': {
      // Its picture is what was printed, and says the same as its MathML.
      const [image, math] = [element.querySelector('img'), element.querySelector('math')];
      return <span data-id={id}>{image ? picture(image, math && formula(math)) : inside}</span>;
    }
  }
  const [tag, className] = HTML.get(name) ?? [];
  return tag ? h(tag, { class: className, 'data-id': id }, inside) : inside;
}
