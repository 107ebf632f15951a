<script lang="ts">
  import { t } from '#messages';
  import MarkdownCell from '../cells/markdown-cell.svelte';
  import { toProblem } from '../common/problem';
  import { CONTENTS } from '../document/site-folder';
  import Notice from '../widgets/notice.svelte';
  import { siteText } from './own-site';
</script>

{#await siteText(CONTENTS) then source}
  <article><MarkdownCell source={source ?? t('This site has no notebooks of its own.')} /></article>
{:catch error}
  <Notice tone="error"><p>{toProblem(error).message}</p></Notice>
{/await}

<style>
  article {
    width: min(100%, 42rem);
    min-height: 60vh;
    margin: 2rem auto 0;
  }
</style>
