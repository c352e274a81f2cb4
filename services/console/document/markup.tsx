// ST.36 text as HTML. Elements and attributes are taken from the tables here, never from the document.
import { type ComponentChildren, h } from 'preact';
import { first, isElement, select, textContent, type XmlElement } from '../../../libs/model/xml/tree.ts';
import { formula } from './formula.tsx';
import { SearchReport } from './search-report.tsx';
import { table } from './table.tsx';

/** `instead` is shown if the document lacks the image's file. */
type Picture = (image: XmlElement, instead?: ComponentChildren) => ComponentChildren;

/** By ST.36 element: the HTML element and its class. Any other element gives just its text. */
const HTML = new Map<string, [tag: string, className?: string]>([
  ...'b i sub sup pre li dl dt dd ins del'.split(' ').map((tag): [string, [string]] => [tag, [tag]]),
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

/** The URL's fragment holds the console's route, so a link within the text scrolls instead of changing it. */
function jumpTo(id: string): void {
  [...document.querySelectorAll<HTMLElement>('.paper [data-id]')]
    .find(({ dataset }) => dataset.id === id)
    ?.scrollIntoView();
}

/** The EPO numbers headings and tables 0000. */
function numberOf({ attributes }: XmlElement): string {
  const given = attributes.num ?? '';
  return /^0*$/.test(given) ? '' : given;
}

export function markup(parent: XmlElement, picture: Picture): ComponentChildren {
  return parent.children.map((node) => (typeof node === 'string' ? node : isElement(node) && elementOf(node, picture)));
}

function elementOf(element: XmlElement, picture: Picture): ComponentChildren {
  const { name, attributes } = element;
  if (name === 'math' || name === 'mml:math') return formula(element);
  if (name === 'table') {
    const titles = select(element, 'title').map((title) => elementOf(title, picture));
    return [titles, table(element, (entry) => markup(entry, picture))];
  }
  if (name === 'srep-for-pub') return <SearchReport report={element} />;
  const inside = markup(element, picture);
  const id = attributes.id;
  const number = numberOf(element);
  switch (name) {
    case 'img':
    case 'doc-page':
      return picture(element);
    case 'br':
      return <br />;
    case 'p':
      return (
        <div class={id?.startsWith('note') ? 'paragraph note' : 'paragraph'} data-id={id} data-number={attributes.num}>
          {number && <span class="margin">[{number}]</span>}
          {inside}
        </div>
      );
    case 'claim':
      return (
        <div class="paragraph" data-id={id} data-number={attributes.num}>
          {number && !/^[\s[]*\d+(\s*[-–]\s*\d+)?\s*\./.test(textContent(element)) && (
            <span class="margin">{number.replace(/^0+/, '')}.</span>
          )}
          {inside}
        </div>
      );
    case 'ul':
      return (
        <ul data-id={id} data-style={attributes['list-style']}>
          {inside}
        </ul>
      );
    case 'ol':
      return (
        <ol
          data-id={id}
          type={COUNTERS.find((type) => type === attributes['ol-style'])}
          data-style={NUMBERED.test(textContent(element)) ? 'none' : undefined}
        >
          {inside}
        </ol>
      );
    case 'u':
      return <u data-style={attributes.style}>{inside}</u>;
    case 'o':
      return (
        <span class="overline" data-style={attributes.ostyle}>
          {inside}
        </span>
      );
    case 'crossref':
    case 'claim-ref':
      return (
        <button type="button" class="pointer" onClick={() => jumpTo(attributes.idref?.split(' ')[0] ?? '')}>
          {textContent(element) ? inside : <sup title="Follow the reference">↓</sup>}
        </button>
      );
    case 'figure': {
      const change = first(element, 'img')?.attributes.alt;
      return (
        <figure>
          {inside}
          {change && change !== 'embedded image' && <figcaption class="caption">[{change}]</figcaption>}
        </figure>
      );
    }
    case 'chemistry':
      return <span data-id={id}>{inside}</span>;
    case 'maths': {
      // The image and the MathML say the same, so only the image is shown: it is what was printed.
      const [image, math] = [first(element, 'img'), first(element, 'math|mml:math')];
      return <span data-id={id}>{image ? picture(image, math && formula(math)) : inside}</span>;
    }
  }
  const [tag, className] = HTML.get(name) ?? [];
  return tag ? h(tag, { class: className, 'data-id': id }, inside) : inside;
}
