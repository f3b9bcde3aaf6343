/** One of the operations of natives.go. Taking it from the global object keeps it from plugins. */
const operate = /** @type {(...texts: string[]) => string} */ (Reflect.get(globalThis, "native"));
Reflect.deleteProperty(globalThis, "native");

/** @type {(operation: string, ...values: (string | number)[]) => string} */
export const native = (operation, ...values) => operate(operation, ...values.map(String));

export const { parse, stringify } = JSON;
