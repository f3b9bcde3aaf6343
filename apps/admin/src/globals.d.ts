declare module "*.po" {
  export const messages: import("@lingui/core").Messages;
}

// Numbers that keep their digits. TypeScript's library does not have them yet.
interface JSON {
  rawJSON?: (text: string) => object;
  isRawJSON?: (value: unknown) => boolean;
}
