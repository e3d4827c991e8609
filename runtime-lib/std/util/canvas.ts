// A picture of palette colours, with just enough drawing for a chart, that can be saved as a PNG.

const PNG_SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const BITS_PER_PIXEL = 8;
const INDEXED_COLOUR = 3;

/** Three pixels by five. Each octal digit is a row, from the top. */
const GLYPHS: Readonly<Record<string, number>> = {
  0: 0o75557,
  1: 0o26227,
  2: 0o71747,
  3: 0o71717,
  4: 0o55711,
  5: 0o74717,
  6: 0o74757,
  7: 0o71111,
  8: 0o75757,
  9: 0o75717,
  "-": 0o00700,
  "+": 0o02720,
  ".": 0o00002,
  ":": 0o02020,
  e: 0o25743,
};
const DOT = 2;
export const CHAR_WIDTH = 4 * DOT;
export const CHAR_HEIGHT = 5 * DOT;

export class Canvas {
  /** As PNG wants them: each row starts with a zero, for "not filtered". */
  private readonly rows: Uint8Array;

  /** `palette` holds `0xRRGGBB` values. The first is the background. */
  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly palette: readonly number[],
  ) {
    this.rows = new Uint8Array((width + 1) * height);
  }

  /** What lies outside is left out. */
  rectangle(left: number, top: number, width: number, height: number, colour: number): void {
    const [from, to] = [Math.max(left, 0), Math.min(left + width, this.width)];
    for (let y = Math.max(top, 0); from < to && y < Math.min(top + height, this.height); y++) {
      const row = y * (this.width + 1) + 1;
      this.rows.fill(colour, row + from, row + to);
    }
  }

  /** Knows the chars of numbers and dates; any other is a space. */
  text(left: number, top: number, text: string, colour: number): void {
    for (const [position, char] of [...text].entries()) {
      const glyph = GLYPHS[char] ?? 0;
      for (let bit = 0; bit < 15; bit++) {
        if (((glyph >> (14 - bit)) & 1) === 0) continue;
        this.rectangle(
          left + position * CHAR_WIDTH + (bit % 3) * DOT,
          top + Math.floor(bit / 3) * DOT,
          DOT,
          DOT,
          colour,
        );
      }
    }
  }

  toPng(): Buffer {
    const header = [word(this.width), word(this.height), Buffer.of(BITS_PER_PIXEL, INDEXED_COLOUR, 0, 0, 0)];
    return Buffer.concat([
      PNG_SIGNATURE,
      chunk("IHDR", Buffer.concat(header)),
      chunk("PLTE", Buffer.concat(this.palette.map((colour) => word(colour).subarray(1)))),
      chunk("IDAT", process.getBuiltinModule("node:zlib").deflateSync(this.rows)),
      chunk("IEND", Buffer.of()),
    ]);
  }
}

function chunk(name: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(name), data]);
  return Buffer.concat([word(data.length), body, word(process.getBuiltinModule("node:zlib").crc32(body))]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
