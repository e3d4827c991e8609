import { asA } from "../../values/cast.ts";
import { Char } from "../../values/char.ts";
import { isNull } from "../../values/error.ts";
import { CharsBase } from "./chars.gen.ts";

export class Chars extends CharsBase {
  to_string(): string {
    return this.codepoints.elements.map((each, i) => (asA(each, Char) ?? isNull(`codepoints[${i}]`)).text).join("");
  }
}
