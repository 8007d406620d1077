export * from "./power.ts";
