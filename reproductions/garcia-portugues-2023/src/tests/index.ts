export * from "./populations.ts";
export * from "./power.ts";
