/** As in package.json, which a bundle does not have. A test keeps the two the same. */
export const VERSION = "0.1.0";
