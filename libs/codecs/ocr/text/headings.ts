// The words with which English, German and French patents begin and end their sections.

/** A line that is only these words, apart from a number or an INID code before them and punctuation after. "6 Claims" is none. */
const heading = (words: string): RegExp =>
  new RegExp(`^(?:\\W{0,4}(?:\\d{1,2}[.)\\]]\\W{0,3})?|\\S{1,3}[\\])] )(?:${words})[\\s\\W]{0,4}$`, 'iu');

export const ABSTRACT = heading(
  'abstract(?: of (?:the )?(?:disclosure|invention))?|zusammenfassung|abr[ée]g[ée](?: descriptif)?',
);

/** INID code 57 begins the abstract on a front page. */
export const ABSTRACT_CODE = /^[[({]\s?57\s?[\])}]\s*(?:(?:abstract|zusammenfassung|abr[ée]g[ée])\b\s*:?\s*)?/iu;

/** The line that follows the abstract on a US front page. */
export const AFTER_ABSTRACT = /^\d+ claims?[,.] (?:\d+|no) drawings?/i;

export const DESCRIPTION = heading(
  '(?:detailed )?description|beschreibung|(?:complete )?specification|technical field|field(?: of (?:the )?invention)?|' +
    'background(?: art| of (?:the )?invention)?|cross.references? to .*|technisches gebiet|domaine (?:technique|de l.invention)',
);

export const CLAIMS = heading(
  '(?:amended |patent )?claims?|(?:patent|schutz)? ?anspr[üu](?:che|ch)|revendications?|' +
    '(?:what |that which )?(?:is |(?:i|we) )claim(?:ed)?(?: is)?|the invention claimed is',
);

/** A sentence that leads in to the claims, and is only taken to do so if claim 1 follows. */
export const CLAIMS_LEAD_IN =
  /\bclaim(?:s|ed)?\b.*(?:[:;—-]|\bis\W*|follows\W*)$|\bclaims?\W*$|\bis\s?[:—-]+$|letters patent.{0,12}$|^r[ée]sum[ée]\W*$/i;

/** What follows the last claim, and is no part of it. */
export const AFTER_CLAIMS = new RegExp(
  '^(?:references? cited\\b.{0,25}|no references? cited\\W*|(?:\\S{1,2} ){2,}\\*|\\*(?: \\S{1,2}){2,}|hierzu \\S+ (?:blatt|seite).*|' +
    '(?:angezogene|in betracht gezogene) druckschriften\\W*|printed (?:for|by) .*|(?:\\S+ )?agents? for the applicants?\\W*)$',
  'i',
);

/** The heading of a page that is none of the abstract, the description and the claims. */
export const OTHER_PAGE =
  /SEARCH REPORT|RECHERCHENBERICHT|RAPPORT DE RECHERCHE|CERTIFICATE OF CORRECTION|REFERENCES CITED IN THE DESC|IN DER BESCHREIBUNG AUFGEF|CITÉES DANS LA DESC/;

/** The cited documents of a US patent may run on after its front page. */
export const CITATIONS = /^(?:U\.?\s?S\.?|FOREIGN) PATENT DOCUMENTS|^OTHER PUBLICATIONS/;

/** A bibliographic code of WIPO ST.9 at the start of a line. */
export const INID_CODE = /^[[({]\s?(?:1[0-29]|2[12]|3[0-3]|4[35]|5[1-8]|7[1-5]|8[1-7])\s?[\])}]/;

export const REFERS_TO_A_CLAIM = /\b(?:claims?|anspr[üu]ch\w*|revendications?)\s+\d/i;
