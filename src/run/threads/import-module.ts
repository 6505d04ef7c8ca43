// An import that bundlers leave alone.

export function importModule<Module>(specifier: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}
