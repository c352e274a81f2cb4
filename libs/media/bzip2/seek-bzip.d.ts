declare module 'seek-bzip' {
  interface Input {
    readByte(): number | undefined;
    read(into: Buffer, at: number, count: number): number;
    seek(position: number): void;
  }
  interface Output {
    writeByte(byte: number): void;
  }
  const bzip2: {
    decode(input: Uint8Array, output: Output): void;
    decodeBlock(input: Input, bit: number, output: Output): void;
  };
  export default bzip2;
}
