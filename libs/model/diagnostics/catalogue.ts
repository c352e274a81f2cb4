import type { Explanation } from './codes/explanation.ts';
import { IMAGE_CODES } from './codes/image.ts';
import { INPUT_CODES } from './codes/input.ts';
import { MEDIA_CODES } from './codes/media.ts';
import { TEXT_CODES } from './codes/text.ts';
import { XML_CODES } from './codes/xml.ts';

const CODES = { ...MEDIA_CODES, ...INPUT_CODES, ...TEXT_CODES, ...XML_CODES, ...IMAGE_CODES };

export type DiagnosticCode = keyof typeof CODES;

/** Every diagnostic. The codes are a promise to users: add freely, never rename. */
export const CATALOGUE: Readonly<Record<DiagnosticCode, Explanation>> = CODES;
