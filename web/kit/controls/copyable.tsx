import { Copy } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { IconButton } from "./button.tsx";
import { attempt, toast } from "./toasts.tsx";

/** A key, a hash or the like, with a button that copies it. */
export function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  const code = useRef<HTMLElement>(null);
  async function copy(): Promise<void> {
    if (code.current) getSelection()?.selectAllChildren(code.current);
    // Only a page that is served securely has the clipboard.
    await navigator.clipboard?.writeText(text);
    toast({ text: navigator.clipboard ? "Copied." : "It is selected: copy it with Ctrl+C." });
  }
  return (
    <span className="copyable">
      <code ref={code}>{text}</code>
      <IconButton icon={<Copy />} label={`Copy the ${label}`} onPress={() => attempt(copy)} />
    </span>
  );
}
