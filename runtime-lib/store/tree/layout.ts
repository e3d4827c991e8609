/** The first byte of a column. */
export const Layout = { numbers: 0, wideIntegers: 1, latin1: 2, utf16: 3, records: 4 } as const;
