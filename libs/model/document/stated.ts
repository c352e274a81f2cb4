// What prefixes, disc indexes and TIFF headers state of a document, apart from its text and pixels.

/** The items that are not blank, by their names in the standard's table. */
export type Items = Record<string, string>;

/**
 * Where items are stated: in a record's prefix, a line of a disc's index, a source TIFF's tag 999, or a file's name.
 */
export type Carrier = 'prefix' | 'index' | 'tag999' | 'delivery';

/** What one component states. A value that it lacks is empty. Dates are `YYYY-MM-DD`. */
export interface Stated {
  publicationDate: string | null;
  /** The day the record was drawn up. */
  date: string | null;
  amendmentDate: string | null;
  /** Of the document: N new, R replacement or D deletion. */
  status: string;
  /** The document supplements an earlier one of the same identity. */
  revision: boolean;
  /** ST.50's code, such as W1. */
  correction: string;
  /** Identifies it within the document. A later component with the same name may replace it. */
  component: string;
  /** R replacement, D deletion or M missing. */
  componentStatus: string;
  /** The items of each of its records, index lines or TIFF pages. */
  items: Partial<Record<Carrier, Items[]>>;
}

export const UNSTATED: Readonly<Stated> = {
  publicationDate: null,
  date: null,
  amendmentDate: null,
  status: '',
  revision: false,
  correction: '',
  component: '',
  componentStatus: '',
  items: {},
};

/** An item that differs between a component's records is a list, with a value for each. */
export type StatedItems = Partial<Record<Carrier, Record<string, string | string[]>>>;

/** The fields of an index entry that come from prefixes, disc indexes and TIFF headers. */
export interface StatedFields {
  /** It supplements the publication and does not replace it. `publicationDate` is then the supplement's own. */
  revision?: true;
  /** ST.50's code, such as W1. */
  correction?: string;
  amendmentDate?: string;
  /** The components that the sender marked as a replacement, deleted or missing. The text is page 0, frame 0. */
  marked?: { page: number; frame: number; status: 'R' | 'D' | 'M' }[];
  /** Every item that is not blank: those that all components share, then the rest of each, in the medium's order. */
  stated?: StatedItems & { components?: StatedItems[] };
}
