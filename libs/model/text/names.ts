// Elements that the tree has besides those of ST.32.

export const numbered = (prefix: string, suffixes: string): string => suffixes.replace(/\S+/g, `${prefix}$&`);

/** The lines of a sequence listing, by the rules before and after WIPO ST.25. */
export const SEQUENCE_LINES = [
  numbered('S-1-', 'III IV V-A V-B V-C V-D VIII-A VIII-B VIII-C IX-A IX-B IX-C'),
  numbered('S-2-', 'I-A I-B I-C I-D II-MT II-A III IV V VII-A VII-B VIII-A VIII-B VIII-C IX-A IX-B IX-C IX-D XI'),
  numbered('S-2-VI-', 'A B C D E F G H I'),
  numbered('S-2-X-', 'A B C D E F G H I J K'),
  numbered('S', '130 160 170 210 211 212 213 221 222 223 301 302 303 304 305 306 307 308 309 310 311 313 400'),
].join(' ');

export const MATH_TOKENS = 'MI MN MO MTEXT MS';
export const MATH_EMPTY = 'MSPACE MPRESCRIPTS NONE MALIGNGROUP MALIGNMARK';
export const MATH_LAYOUTS = `MROW MFRAC MSQRT MROOT MENCLOSE MSTYLE MERROR MPADDED MPHANTOM MFENCED MSUB MSUP MSUBSUP
  MUNDER MOVER MUNDEROVER MMULTISCRIPTS MTABLE MTR MLABELEDTR MTD MACTION SEMANTICS`;
