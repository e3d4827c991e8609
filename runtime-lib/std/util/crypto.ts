import type { KeyObject } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileFault } from "../../files/errors.ts";
import { fault, type GclError } from "../../values/error.ts";
import { CryptoBase } from "./crypto.gen.ts";
import { bytesOf, stringOf } from "./raw-bytes.ts";

export class Crypto extends CryptoBase {
  static sha1(content: string): string {
    return stringOf(digest("sha1", content));
  }

  static sha1hex(content: string): string {
    return digest("sha1", content).toString("hex");
  }

  static sha256(content: string): string {
    return stringOf(digest("sha256", content));
  }

  static sha256hex(content: string): string {
    return digest("sha256", content).toString("hex");
  }

  static sha256_sign_pkcs1(input: string, keyPath: string): string {
    return stringOf(sign(input, keyPath));
  }

  static sha256_sign_pkcs1_hex(input: string, keyPath: string): string {
    return sign(input, keyPath).toString("hex");
  }

  static sha256_hmac_hex(input: string, key: string): string {
    return nodeCrypto().createHmac("sha256", bytesOf(key)).update(bytesOf(input)).digest("hex");
  }

  static base64_encode(value: string): string {
    return bytesOf(value).toString("base64");
  }

  static base64_decode(value: string): string {
    return decodeBase64(value.replace(/\r?\n/g, ""), "base64", /[^A-Za-z0-9+/]/u);
  }

  static base64url_encode(value: string): string {
    return bytesOf(value).toString("base64url");
  }

  static base64url_decode(value: string): string {
    return decodeBase64(value, "base64url", /[^A-Za-z0-9_-]/u);
  }

  static hex_encode(value: string): string {
    return bytesOf(value).toString("hex");
  }

  static hex_decode(value: string): string {
    refuseAny(value, /[^0-9A-Fa-f]/u, "hexadecimal");
    if (value.length % 2 !== 0) throw malformed("hexadecimal", "it has an odd number of digits");
    return stringOf(Buffer.from(value, "hex"));
  }

  // Latin-1 has one char for each byte, so these two can work on bytes with patterns.

  static url_encode(value: string): string {
    const bytes = bytesOf(value).toString("latin1");
    return bytes.replace(
      /[^A-Za-z0-9._~-]/g,
      (byte) => `%${Buffer.from(byte, "latin1").toString("hex").toUpperCase()}`,
    );
  }

  static url_decode(value: string): string {
    if (/%(?![0-9A-Fa-f]{2})/.test(value)) throw malformed("URL encoding", "a `%` needs two hexadecimal digits");
    const bytes = bytesOf(value).toString("latin1");
    const unescaped = bytes.replace(/%(..)/g, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
    return stringOf(Buffer.from(unescaped, "latin1"));
  }
}

function nodeCrypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}

function digest(algorithm: string, content: string): Buffer {
  return nodeCrypto().createHash(algorithm).update(bytesOf(content)).digest();
}

function sign(input: string, keyPath: string): Buffer {
  const key = parseKey(readKey(keyPath));
  if (key?.asymmetricKeyType !== "rsa") throw fault(`\`${keyPath}\` is not an unencrypted RSA private key in PEM form`);
  return nodeCrypto().sign("sha256", bytesOf(input), key);
}

function readKey(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileFault("read", path, error);
  }
}

function parseKey(pem: Buffer): KeyObject | undefined {
  try {
    // With no passphrase at all, OpenSSL may ask for one on the terminal.
    return nodeCrypto().createPrivateKey({ key: pem, passphrase: "" });
  } catch {
    return undefined;
  }
}

/** Node's decoders pass over what they do not understand, so the checks are ours. */
function decodeBase64(value: string, encoding: "base64" | "base64url", foreign: RegExp): string {
  const digits = value.length % 4 === 0 ? value.replace(/==?$/, "") : value;
  refuseAny(digits, foreign, encoding);
  if (digits.length % 4 === 1) throw malformed(encoding, "it is cut short");
  return stringOf(Buffer.from(digits, encoding));
}

function refuseAny(value: string, foreign: RegExp, encoding: string): void {
  const found = foreign.exec(value);
  if (found) throw malformed(encoding, `unexpected ${JSON.stringify(found[0])} at offset ${found.index}`);
}

function malformed(encoding: string, reason: string): GclError {
  return fault(`malformed ${encoding}: ${reason}`);
}
