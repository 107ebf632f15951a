import * as v from 'valibot';
import { StoredDocument } from './stored-document';
import type { Workspace } from './workspace.svelte';

/** A choice that is kept across reloads for as long as it differs from the shipped one. */
export class StoredChoice {
  value = $state('');
  private readonly stored: StoredDocument<string>;
  private touched = false;

  constructor(
    private readonly workspace: Workspace,
    key: string,
    private readonly shipped: string,
  ) {
    this.value = shipped;
    this.stored = new StoredDocument(workspace.engine, key, v.string());
  }

  choose(value: string): void {
    this.touched = true;
    this.value = value;
    void this.workspace.save(this.stored.write(value === this.shipped ? undefined : value));
  }

  async restore(): Promise<void> {
    const value = await this.workspace.guard(this.stored.read());
    if (value !== undefined && !this.touched) this.value = value;
  }
}
