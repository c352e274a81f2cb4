import { FolderStore } from './folder.ts';
import type { Store } from './store.ts';

/** Plain data, so that a thread can be told where the store is. */
export type StoreAddress = { folder: string } | { bucket: string; endpoint?: string };

/** S3 credentials and region come from the AWS SDK's usual sources. */
export async function openStore(address: StoreAddress): Promise<Store> {
  if ('folder' in address) {
    const store = new FolderStore(address.folder);
    await store.prepare();
    return store;
  }
  const { S3Store } = await import('./s3.ts');
  const { bucket, endpoint } = address;
  // The SDK insists on a region, though most servers other than Amazon's have none.
  const region = process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || (endpoint && 'us-east-1');
  return new S3Store(bucket, { endpoint, region });
}
