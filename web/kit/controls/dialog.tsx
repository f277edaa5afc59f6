import { X } from "lucide-react";
import { createContext, type ReactNode, useContext } from "react";
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from "react-aria-components";
import { createStore, useStore } from "../data/store.ts";
import { Button } from "./button.tsx";

interface Shown {
  readonly key: number;
  readonly content: ReactNode;
  close(): void;
}

const shown = createStore<readonly Shown[]>([]);
const Pile = createContext<{ readonly above?: ReactNode; close(): void }>({ close() {} });
let opened = 0;

/** Shows a `Dialog`, above any that are open. Resolves when it is closed. */
export function showDialog(content: ReactNode): Promise<void> {
  opened += 1;
  const key = opened;
  return new Promise((resolve) => {
    const close = (): void => {
      shown.set(shown.get().filter((other) => other.key !== key));
      resolve();
    };
    shown.set([...shown.get(), { key, content, close }]);
  });
}

export function closeDialogs(): void {
  for (const { close } of shown.get()) close();
}

export function useClose(): () => void {
  return useContext(Pile).close;
}

/** Where dialogs are drawn. Each is inside the one before it, so that focus returns down the pile. */
export function Dialogs(): ReactNode {
  return useStore(shown).reduceRight<ReactNode>(
    (above, { key, content, close }) => (
      <Pile key={key} value={{ above, close }}>
        {content}
      </Pile>
    ),
    null,
  );
}

export interface DialogProps {
  readonly title: string;
  readonly icon?: ReactNode;
  readonly size?: "small" | "large" | "sheet";
  /** In place of closing at once, on Escape and the cross. */
  onDismiss?(): void;
  readonly children?: ReactNode;
}

export function Dialog({ title, icon, size = "small", onDismiss, children }: DialogProps): ReactNode {
  const { above, close } = useContext(Pile);
  const dismiss = onDismiss ?? close;
  return (
    <ModalOverlay isOpen onOpenChange={dismiss} className="backdrop">
      <Modal className="modal" data-size={size}>
        <AriaDialog className="dialog">
          <div className="dialog-head">
            {icon}
            <Heading slot="title">{title}</Heading>
            <Button look="quiet" icon={X} aria-label="Close dialog" excludeFromTabOrder onPress={dismiss} />
          </div>
          {children}
        </AriaDialog>
        {above}
      </Modal>
    </ModalOverlay>
  );
}

/** A dialog that only shows something. */
export function Report({ children, ...props }: DialogProps): ReactNode {
  const close = useClose();
  return (
    <Dialog {...props}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <div className="dialog-body" tabIndex={0}>
        {children}
      </div>
      <div className="dialog-foot">
        <Button look="primary" onPress={close}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
