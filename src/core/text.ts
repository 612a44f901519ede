export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** The encoding that a file's first bytes show: by a byte-order mark, or by the zeros of unmarked UTF-16. */
export function detectEncoding(head: Uint8Array): TextEncoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sample = head.subarray(0, Math.min(head.length, 64) & ~1);
  const isPlain = (byte: number): boolean => byte >= 0x20 || byte === 9 || byte === 10 || byte === 13;
  const zerosAt = (parity: number): boolean =>
    sample.length >= 2 && sample.every((byte, i) => (i % 2 === parity ? byte === 0 : isPlain(byte)));
  return zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : 'utf-8';
}

/** A file's text with no byte-order mark and `\n` line ends. What is not valid UTF-8 is read as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r+\n|\r/g, '\n');
}

/** Text from a user's file or program, with the control characters that would drive a terminal made visible. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
