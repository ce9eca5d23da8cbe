import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Empty } from '../../ui/states.js';
import { PreviewCard } from './preview-card.js';

export function DropCard({ onUploaded }: { onUploaded: () => void }): VNode {
  const [over, setOver] = useState(false);
  const [files, setFiles] = useState<File[]>([]);

  function onDrag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') setFiles([...(event.dataTransfer?.files ?? [])]);
  }

  function onEnd(): void {
    setFiles([]);
    onUploaded();
  }

  if (files.length > 0) return <PreviewCard files={files} onEnd={onEnd} />;
  return (
    <div class="card" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <label class={`drop ${over ? 'over' : ''}`}>
        <input
          type="file"
          class="unseen"
          multiple
          onChange={({ currentTarget }) => setFiles([...(currentTarget.files ?? [])])}
        />
        <Empty icon="import" title="Drop files here, or click to choose">
          CSV, Excel, JSON, XML or Parquet, from any shop system or till. You see how they are read before anything is
          stored.
        </Empty>
      </label>
    </div>
  );
}
