// What this folder adds to the package.
export {};
