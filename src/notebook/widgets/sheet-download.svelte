<script lang="ts">
  import DownloadButtons from './download-buttons.svelte';
  import { providedSubject } from './download-subject';
  import { sheetFiles, type Figures } from './sheet-files';

  let { title, figures }: { title: string; figures: () => Figures } = $props();

  const subject = providedSubject();
</script>

<DownloadButtons {title} makers={sheetFiles(title, figures, subject)} />
