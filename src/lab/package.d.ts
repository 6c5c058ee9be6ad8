// The bundler reads package.json. For the compiler it lies outside the sources' root.
declare module '*/package.json' {
  const manifest: { readonly version: string };
  export default manifest;
}
