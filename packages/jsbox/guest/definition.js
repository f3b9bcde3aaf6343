import { PluginRouteError } from "./emdash.js";

/** @param {Fields} module @param {"hooks" | "routes"} kind @returns {Entries} */
function entriesOf(module, kind) {
  const definition = module.default;
  if (typeof definition !== "object" || !definition) throw new TypeError("the default export must be an object with hooks and routes");
  return Object(definition)[kind] ?? {};
}

/** @param {Fields} module @param {"hooks" | "routes"} kind @param {string} name @returns {Entry} */
export function entryOf(module, kind, name) {
  const given = entriesOf(module, kind)[name];
  const entry = typeof given === "function" ? { handler: given } : given;
  if (typeof entry?.handler !== "function") throw new TypeError(`"${name}" among the ${kind} must be a function, or an object with a handler`);
  return entry;
}

/** @param {Fields} module */
export function describeExports(module) {
  /** @param {"hooks" | "routes"} kind */
  const describe = (kind) =>
    Object.entries(entriesOf(module, kind))
      .filter(([, given]) => given)
      .map(([name]) => {
        const { input, priority, timeout, dependencies, errorPolicy, methods, permission, perMinute, cacheControl, public: open } = entryOf(module, kind, name);
        const schema = input?.["~standard"] || input?.safeParse ? undefined : input;
        return { name, priority, timeout, dependencies, errorPolicy, methods, permission, perMinute, cacheControl, public: open, input: schema };
      });
  return { hooks: describe("hooks"), routes: describe("routes") };
}

/** @param {Fields} module */
export async function describeDescriptor(module) {
  let failure;
  for (const exported of [module.default, ...Object.values(module)]) {
    try {
      const descriptor = typeof exported === "function" ? await exported() : exported;
      if (typeof descriptor?.id === "string") return descriptor;
    } catch (error) {
      failure ??= error; // it may have been no factory
    }
  }
  throw failure ?? new TypeError("it exports no descriptor with an id, nor a function that makes one");
}

/** A JSON Schema has been checked by the server. @param {Schema} schema @param {unknown} input */
export async function validate(schema, input) {
  /** @type {Checked} */
  let checked = { value: input };
  if (schema["~standard"]) {
    checked = await schema["~standard"].validate(input);
  } else if (schema.safeParse) {
    const { success, data, error } = schema.safeParse(input);
    checked = success ? { value: data } : { issues: error?.issues ?? [] };
  }
  if (!checked.issues) return checked.value;
  const reasons = checked.issues.map(({ path = [], message }) => {
    const place = path.map((step) => String(typeof step === "object" ? step.key : step)).join(".");
    return place ? `${place}: ${message}` : message;
  });
  throw new PluginRouteError("VALIDATION_ERROR", `The input is not valid: ${reasons.join("; ") || "its schema refuses it"}`);
}
