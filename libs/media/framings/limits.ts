// What a framing that is not known is taken to keep within.

/** Of a header or a trailer. */
export const MAX_HEADER_BYTES = 128;
export const MIN_BLOCK_BYTES = 64;
/** Records and blocks are no longer than this. */
export const MAX_DISTANCE = 65_536;
/** Fewer may be damage. */
export const MIN_HEADERS = 3;
