// Original file: proto/unreel/v1/unreel.proto


export interface DownloadInputResponse {
  'chunk'?: (Buffer | Uint8Array | string);
}

export interface DownloadInputResponse__Output {
  'chunk': (Buffer);
}
