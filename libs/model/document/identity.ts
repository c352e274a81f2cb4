/** What names a publication: ST.3 office, number and ST.16 kind. A part that the source lacks is empty. */
export interface Identity {
  office: string;
  number: string;
  kind: string;
}

/** Takes the padding off a number, keeping the zeros that belong to it. */
export function normalNumber(office: string, padded: string): string {
  const number = padded.replace(/\s+/g, '').toUpperCase();
  if (!/^\d+$/.test(number)) return number;
  const bare = number.replace(/^0+(?=\d)/, '');
  if (office === 'EP') return bare.padStart(7, '0');
  if (office !== 'WO') return bare;
  // A WO number is a year and a serial. Only 2000 to 2003 start with a zero: they had five-digit serials
  // until mid-2002 and six from then on, so eight digits that start with 02 or 03 are whole.
  return bare.length === 7 && /^[23]/.test(bare) ? `0${bare}` : bare.padStart(7, '0');
}

export function identityOf(office: string, number: string, kind: string): Identity {
  const code = office.trim().toUpperCase();
  return { office: code, number: normalNumber(code, number), kind: kind.trim().toUpperCase() };
}

/** Such as `EP1667425A1`. It names a folder, so its length is limited and it has only letters, digits and `_`. */
export function documentId({ office, number, kind }: Identity): string {
  return `${office}${number}${kind}`.replace(/[^A-Z0-9]/g, '_').slice(0, 64) || 'UNKNOWN';
}
