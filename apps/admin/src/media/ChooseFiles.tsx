import { type ComponentProps, type ReactNode, useRef, useState } from "react";
import { Button } from "~/ui/Button";

type OnFiles = (files: File[]) => void;

export function FileButton({ accept, multiple, onFiles, ...button }: ComponentProps<typeof Button> & { accept?: string; multiple?: boolean; onFiles: OnFiles }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        multiple={multiple}
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          // So that the same file can be chosen again.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

/** Takes dropped files. A FileButton beside it serves the keyboard. */
export function DropArea({ onFiles, className = "", children }: { onFiles?: OnFiles; className?: string; children: ReactNode }) {
  const [hovering, setHovering] = useState(false);
  return (
    <div
      role="presentation"
      className={`rounded-lg outline-offset-4 outline-accent ${hovering ? "outline-2 outline-dashed" : ""} ${className}`}
      onDragOver={(event) => {
        if (!onFiles || !event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        setHovering(true);
      }}
      onDragLeave={() => setHovering(false)}
      onDrop={(event) => {
        setHovering(false);
        if (!onFiles || event.dataTransfer.files.length === 0) return;
        event.preventDefault();
        // React bubbles out of a dialog, into the area that opened it.
        event.stopPropagation();
        onFiles([...event.dataTransfer.files]);
      }}
    >
      {children}
    </div>
  );
}
