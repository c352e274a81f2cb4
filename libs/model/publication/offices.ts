/** The codes of WIPO ST.3 that are no country's. */
const REGIONAL_OFFICES = ['AP', 'BX', 'EA', 'EM', 'EP', 'GC', 'OA', 'WO'];

let countries: Intl.DisplayNames | undefined;

/** Whether it is the code of a regional office or of a country, including former ones such as SU and DD. */
export function isOffice(code: string): boolean {
  countries ??= new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
  return /^[A-Z]{2}$/.test(code) && (REGIONAL_OFFICES.includes(code) || countries.of(code) !== undefined);
}
