import { html, render } from 'lit';

/** Opens a modal dialog. `show` sets its contents, as often as they change. */
export function openDialog(title: string, onClose?: () => void) {
  const dialog = document.createElement('dialog');
  dialog.ariaLabel = title;
  dialog.addEventListener('close', () => {
    dialog.remove();
    onClose?.();
  });
  document.body.append(dialog);
  let opened = false;
  return {
    show(contents: unknown): void {
      render(
        html`<h2>${title}</h2>
          ${contents}`,
        dialog,
      );
      if (!opened) dialog.showModal();
      opened = true;
    },
    close: () => dialog.close(),
  };
}
