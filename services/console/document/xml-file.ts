import { decodeXml } from '../../../libs/codecs/xml/decode.ts';
import type { ResultFile } from '../../../libs/model/result/format.ts';
import { fileUrl, request } from '../api.ts';
import { type Loaded, useLoad } from '../hooks.ts';

/** A sequence listing can be far longer than a browser can lay out. */
export const isTooLongToShow = ({ bytes }: ResultFile): boolean => bytes > 5_000_000;

/** The text of one of a document's XML files. It is empty where there is no such file, or it is too long. */
export function useXmlFile(resultPath: string, file: ResultFile | undefined): Loaded<string> {
  const url = file && !isTooLongToShow(file) ? fileUrl(resultPath, file.path) : '';
  return useLoad(url, async (signal) =>
    url ? decodeXml(new Uint8Array(await (await request(url, { signal })).arrayBuffer())) : '',
  );
}
