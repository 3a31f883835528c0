declare module "markdown-it-*" {
  const plugin: (parser: unknown) => void;
  export default plugin;
}
