<script lang="ts">
  import { renderMarkdown } from '../document/markdown';

  let { source, notebook }: { source: string; notebook?: string } = $props();
</script>

<div class="markdown" {@attach (parent) => parent.replaceChildren(renderMarkdown(source, notebook))}></div>

<style>
  .markdown {
    max-width: var(--prose-width, 42rem);
    font: var(--prose-size, 1.125rem) / var(--prose-leading, 1.6) var(--serif);
    overflow-wrap: break-word;
  }
  .markdown :global {
    > * + * {
      margin-top: var(--prose-gap, 0.8em);
    }
    h1 {
      font-size: var(--title-size, clamp(2rem, 5vw, 2.75rem));
      line-height: 1.15;
      letter-spacing: -0.015em;
    }
    h2 {
      margin-top: 2.25rem;
      font-size: 1.6rem;
      line-height: 1.25;
    }
    h2 + p {
      margin-top: 0.5em;
    }
    code {
      padding: 0.1em 0.3em;
      border-radius: 4px;
      background: var(--wash);
      font-size: 0.78em;
      overflow-wrap: anywhere;
    }
    pre {
      padding: 0.6rem 0.8rem;
      border-radius: var(--radius);
      background: var(--wash);
      font-size: 0.8125rem;
      white-space: pre-wrap;
    }
    img {
      max-width: 100%;
    }

    pre code {
      padding: 0;
      font-size: inherit;
    }
    ul,
    ol {
      margin-bottom: 0;
      padding-left: 1.4em;
    }
    li + li,
    details > * + * {
      margin-top: 0.35em;
    }
    table {
      font-size: 0.9375rem;
      line-height: 1.4;
    }
    summary {
      font-size: 1rem;
    }
  }
</style>
