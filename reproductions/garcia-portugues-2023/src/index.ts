export * from "./laws/index.ts";
export * from "./density/index.ts";
export * from "./multivariate/index.ts";
export * from "./modes/index.ts";
export * from "./regression/index.ts";
export * from "./tests/index.ts";
export * from "./independence/index.ts";
