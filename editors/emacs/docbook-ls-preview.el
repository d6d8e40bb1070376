;;; docbook-ls-preview.el --- Keep the preview of docbook-ls level with Emacs  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Opens the preview, tells the server where point and the window are, follows
;; the page's scrolling, and brings the page back after a server has died.

;;; Code:

(require 'docbook-ls-client)

(defvar docbook-ls--cursor-timer nil
  "The timer that is about to tell the server where point is.")

(defvar docbook-ls--reported-view nil
  "What `docbook-ls--view' gave when the server last knew of it.")

(defvar docbook-ls--preview-urls (make-hash-table :test #'eq :weakness 'key)
  "The address of each server's preview, by its process.")

(defvar-local docbook-ls--lost-preview nil
  "A list of the address of a dead server's preview, which its buffers share.")

(defun docbook-ls--view ()
  "Return a value that differs whenever the preview may have to move."
  (list (window-buffer) (buffer-chars-modified-tick (window-buffer)) (window-point) (window-start)))

(defun docbook-ls--visible-lines ()
  "Return the first and the last line of the selected window, for the server."
  (save-excursion
    (let ((line (lambda () (plist-get (docbook-ls--position docbook-ls--client (point)) :line))))
      (goto-char (window-start))
      (list :first (funcall line)
            :last (progn (vertical-motion (1- (window-body-height))) (funcall line))))))

(defun docbook-ls--send-cursor ()
  "Have the preview follow point and the scrolling of the selected window."
  (setq docbook-ls--cursor-timer nil)
  (with-current-buffer (window-buffer)
    (when (and (docbook-ls--ours-p) (not (equal (docbook-ls--view) docbook-ls--reported-view)))
      (setq docbook-ls--reported-view (docbook-ls--view))
      (docbook-ls--notify docbook-ls--client :docbook/cursor
                          `(,@(docbook-ls--here) :visible ,(docbook-ls--visible-lines))))))

(defun docbook-ls--schedule-cursor ()
  "Send the place of point at the next pause."
  (unless docbook-ls--cursor-timer
    (setq docbook-ls--cursor-timer (run-with-idle-timer 0.02 nil #'docbook-ls--send-cursor))))

(defun docbook-ls--scroll-windows (place)
  "Put PLACE at the top of this buffer's windows, and do not report that."
  (dolist (window (get-buffer-window-list nil nil 'visible))
    (with-selected-window window
      (set-window-start nil place)
      (let ((last (save-excursion
                    (goto-char place)
                    (vertical-motion (1- (window-body-height)))
                    (line-end-position))))
        (unless (<= place (point) last)
          (goto-char place)))))
  (setq docbook-ls--reported-view (docbook-ls--view)))

(add-hook 'docbook-ls--scroll-hook #'docbook-ls--scroll-windows)

(defun docbook-ls--start-preview (&rest arguments)
  "Start the preview at point, with ARGUMENTS, and return its address."
  (setq docbook-ls--reported-view nil)
  (docbook-ls--schedule-cursor)
  (puthash (docbook-ls--process docbook-ls--client)
           (apply #'docbook-ls--execute "docbook.preview"
                  :position (plist-get (docbook-ls--here) :position) arguments)
           docbook-ls--preview-urls))

(defun docbook-ls-preview ()
  "Open the live preview, which follows point, scrolling and every edit.
A double click in the page moves point to its source."
  (interactive)
  (docbook-ls--ensure-connected)
  (docbook-ls--browse (docbook-ls--start-preview)))

(defun docbook-ls--note-lost-preview (process buffers)
  "Have the first of BUFFERS that is served again resume the preview of PROCESS."
  (let ((lost (list (gethash process docbook-ls--preview-urls))))
    (dolist (buffer buffers)
      (with-current-buffer buffer (setq docbook-ls--lost-preview lost)))))

(add-hook 'docbook-ls--revival-hook #'docbook-ls--note-lost-preview)

(defun docbook-ls--resume-preview (buffer)
  "Start the preview that the last server of BUFFER had, at its old address."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (when-let ((url (car docbook-ls--lost-preview))
                 ((docbook-ls--ours-p)))
        (setcar docbook-ls--lost-preview nil)
        (let ((new (docbook-ls--start-preview :resume url)))
          (unless (equal new url)
            (docbook-ls--browse new)))))))

(defun docbook-ls--schedule-resumption ()
  "Resume a lost preview, once Emacs is out of the server's process filter."
  (when (and docbook-ls--status (car docbook-ls--lost-preview))
    (run-at-time 0 nil #'docbook-ls--resume-preview (current-buffer))))

(provide 'docbook-ls-preview)
;;; docbook-ls-preview.el ends here
