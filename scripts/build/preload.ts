import type { HtmlTagDescriptor, Plugin } from "vite";

function link(file: string, attributes: Record<string, string>): HtmlTagDescriptor {
  return { tag: "link", attrs: { ...attributes, crossorigin: true, href: `./${file}` }, injectTo: "head" };
}

/** Has the HTML name the chunks of these modules, so that they are fetched and parsed at once rather than in turn. */
export function preloading(modules: readonly RegExp[]): Plugin {
  return {
    name: "preloading",
    transformIndexHtml(_html, { bundle = {}, chunk: entry }) {
      const all = Object.values(bundle).filter((file) => file.type === "chunk");
      const chunks = modules.map((module) => {
        const found = all.find(({ moduleIds }) => moduleIds.some((id) => module.test(id)));
        if (!found) throw new Error(`no chunk of the page holds ${module}`);
        return found;
      });
      const scripts = new Set(chunks.flatMap(({ fileName, imports }) => [fileName, ...imports]));
      scripts.delete(entry!.fileName);
      const styles = new Set(chunks.flatMap(({ viteMetadata }) => [...viteMetadata!.importedCss]));
      return [
        ...[...scripts].map((file) => link(file, { rel: "modulepreload" })),
        ...[...styles].map((file) => link(file, { rel: "preload", as: "style" })),
      ];
    },
  };
}
