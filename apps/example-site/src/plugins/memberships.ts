import type { Addition } from "./addition.ts";

export const memberships: Addition = {};
