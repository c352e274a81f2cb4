import { posix } from 'node:path';
import pLimit from 'p-limit';
import type { ResizeOptions } from 'sharp';
import { z } from 'zod';
import type { Frame } from '../../../libs/model/document/frame.ts';
import { ApiError } from '../failure.ts';
import { untilClosed } from './replies.ts';
import { streamOf } from './schemas.ts';
import { documentParam, type ReadingRoutes } from './scopes.ts';

/** sharp works on Node's pool of four threads, which the store needs too. */
const PREVIEWS_AT_ONCE = 2;
const LONGEST_SIDE = 5000;
/** Enough for a sheet of A0 at 300 dpi. Each pixel takes a byte of memory while it is scaled. */
const MAX_PIXELS = 150_000_000;

const fileParam = {
  file: z.string().describe("The TIFF's name, such as page0001.tif or page0002.partial.tif"),
};

export const previewRoutes: ReadingRoutes = async (app, { at, params, operation, open }) => {
  const getPreview = operation('getPreview', "Get one of a document's TIFFs as an upright PNG", {
    params: params.extend({ ...documentParam, ...fileParam }),
    querystring: z.strictObject({
      width: z.coerce.number().int().min(16).max(LONGEST_SIDE).default(1200).describe('In pixels. Never enlarges'),
    }),
    response: { 200: streamOf('image/png', 'The picture'), 304: z.undefined().describe('Unchanged') },
  });
  const inTurn = pLimit(PREVIEWS_AT_ONCE);

  app.get(`${at}/documents/:document/previews/:file`, getPreview, async (request, reply) => {
    const { params, query, headers } = request;
    const signal = untilClosed(reply);
    const result = await open(request);
    const { files, partial = [] } = await result.document(params.document);
    const all = [...files, ...partial.map((file) => ({ ...file, image: { ...file.of, height: file.rows } }))];
    const { path, sha256, image } = all.find((file) => posix.basename(file.path) === params.file) ?? {};
    if (!path) throw new ApiError('not-found', 'The document has no such file.');
    if (!image) throw new ApiError('no-preview', 'This file is not one of the images of the document.');
    if (image.width * image.height > MAX_PIXELS) {
      throw new ApiError('no-preview', 'The image is too large for a preview. Download its TIFF.');
    }

    const etag = `"${sha256}-${query.width}"`;
    const caching = { etag, 'cache-control': 'private, max-age=3600', vary: 'authorization' };
    if (headers['if-none-match']?.includes(etag)) return reply.code(304).headers(caching).send();
    const png = await inTurn(async () => {
      signal.throwIfAborted();
      return pngOf(await result.whole(path), image, query.width);
    });
    return reply.headers(caching).type('image/png').send(png);
  });
};

/** Where pixels are not square, the coarser side is stretched, so that the picture has the page's shape. */
function resizing({ width, height, unequalDpi }: Frame, room: { width: number; height: number }): ResizeOptions {
  if (!unequalDpi) return { ...room, fit: 'inside', withoutEnlargement: true };
  const { across, down } = unequalDpi;
  const dpi = Math.min(Math.max(across, down), (room.width / width) * across, (room.height / height) * down);
  const side = (inches: number): number => Math.max(1, Math.round(inches * dpi));
  return { width: side(width / across), height: side(height / down), fit: 'fill' };
}

/** Uses the rotation in the index entry: with `tiffTags=literal`, the TIFF's own tag would mirror the picture. */
async function pngOf(tiff: Buffer, frame: Frame, width: number): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  const { rotation } = frame;
  // The picture is scaled before it is rotated, so that only the small one is held in memory.
  const room = rotation % 2 === 1 ? { width, height: LONGEST_SIDE } : { width: LONGEST_SIDE, height: width };
  try {
    return await sharp(tiff, { failOn: 'none', limitInputPixels: MAX_PIXELS })
      .resize(resizing(frame, room))
      .rotate((rotation - 1) * 90)
      .toColourspace('b-w')
      .png({ compressionLevel: 3 })
      .toBuffer();
  } catch {
    throw new ApiError('no-preview', 'The image is too damaged to be shown. Download its TIFF.');
  }
}
