import { zipOf } from './zip.ts';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
/** Excel's count of days on the first of January 1970. */
const UNIX_EPOCH = 25_569;

function cellOf(value: string | number | Date, reference: string) {
  if (value instanceof Date) return `<c r="${reference}" s="1"><v>${+value / 86_400_000 + UNIX_EPOCH}</v></c>`;
  if (typeof value === 'number') return `<c r="${reference}"><v>${value.toPrecision(17)}</v></c>`;
  return `<c r="${reference}" t="inlineStr"><is><t>${value}</t></is></c>`;
}

/** A small XLSX file with these sheets. */
export function workbookOf(sheets: Record<string, (string | number | Date)[][]>) {
  const each = (write: (name: string, number: number) => string) =>
    Object.keys(sheets)
      .map((name, at) => write(name, at + 1))
      .join('');
  const files = {
    '[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, n) => `<Relationship Id="r${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}<Relationship Id="s" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  for (const [at, rows] of Object.values(sheets).entries()) {
    const data = rows.map((cells, row) => {
      const written = cells.map((cell, column) => cellOf(cell, String.fromCharCode(65 + column) + (row + 1)));
      return `<row r="${row + 1}">${written.join('')}</row>`;
    });
    files[`xl/worksheets/sheet${at + 1}.xml`] =
      `<worksheet ${MAIN}><sheetData>${data.join('')}</sheetData></worksheet>`;
  }
  return zipOf(files);
}
