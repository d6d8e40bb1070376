;;; docbook-ls-paste.el --- Pasting and dropping for docbook-ls  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Images, files, addresses, HTML and Markdown become markup.  The server
;; decides the text, and where an image belongs.

;;; Code:

(require 'dnd)
(require 'docbook-ls-client)

(defun docbook-ls--replace (client range text)
  "Put TEXT in place of RANGE, which is CLIENT's, and leave point after it."
  (let ((start (docbook-ls--point client (plist-get range :start)))
        (end (docbook-ls--point client (plist-get range :end))))
    (goto-char start)
    (delete-region start end)
    (insert (string-replace "\r" "" text))))

(defun docbook-ls--paste (content &optional save)
  "Insert the markup for CONTENT, as the request docbook/paste takes that.
SAVE is called with the name of the file that an image is to become."
  (docbook-ls--ensure-connected)
  (barf-if-buffer-read-only)
  (let* ((client docbook-ls--client)
         (answer (docbook-ls--request
                  client :docbook/paste
                  `(,@(docbook-ls--document) :range ,(docbook-ls--range) :content ,content))))
    (when-let ((uri (plist-get answer :saveAs)))
      (make-directory (file-name-directory (docbook-ls--file uri)) t)
      (funcall save (docbook-ls--file uri)))
    (save-restriction
      (widen)
      (docbook-ls--replace client (plist-get answer :range)
                           (concat (plist-get answer :before) (plist-get answer :placeholder)))
      (save-excursion (insert (string-replace "\r" "" (plist-get answer :after))))
      ;; A declaration comes before the content, so its place still holds.
      (mapc (lambda (edit)
              (with-current-buffer (find-file-noselect (docbook-ls--file (plist-get edit :uri)))
                (save-excursion
                  (docbook-ls--replace client (plist-get edit :range) (plist-get edit :newText)))))
            (plist-get answer :otherEdits)))))

(defun docbook-ls-insert-file (file)
  "Insert a figure for the image FILE, or include any other FILE in the book.
An image from outside the project is copied to where the book keeps its own."
  (interactive (list (read-file-name "Image or file to include: " nil nil t)))
  (let* ((path (expand-file-name file))
         (uri (concat (if (string-prefix-p "/" path) "file://" "file:///")
                      (url-hexify-string path (append '(?/ ?:) url-unreserved-chars)))))
    (docbook-ls--paste (list :file uri) (lambda (target) (copy-file path target)))))

(defun docbook-ls--drop (uri action)
  "Insert the file at URI, which was dropped with ACTION, or else visit it."
  (if-let (((docbook-ls--ours-p))
           (file (dnd-get-local-file-name uri t)))
      (progn (docbook-ls-insert-file file) 'private)
    (dnd-open-local-file uri action)))

(defun docbook-ls--clipboard (type)
  "Return the bytes that the system's clipboard has of TYPE, if any."
  (when (and (display-graphic-p) (seq-contains-p (gui-get-selection 'CLIPBOARD 'TARGETS) type))
    (let ((data (gui-get-selection 'CLIPBOARD type)))
      (if (and data (multibyte-string-p data)) (encode-coding-string data 'utf-8) data))))

(defun docbook-ls--url-p (text)
  "Return non-nil if TEXT is one address."
  (string-match-p "\\`\\s-*\\(?:[a-z]+://\\|mailto:\\)[^ \t\n]+[ \t\n]*\\'" text))

(defun docbook-ls--last-kill ()
  "Return the text that `yank' would insert, or nil."
  (ignore-errors (substring-no-properties (current-kill 0 t))))

(defun docbook-ls-paste ()
  "Paste as DocBook.
Copied HTML or Markdown becomes markup that is valid at point.  An image
is saved with the book's others, and gets a figure.  An address makes
the region a link."
  (interactive)
  (let ((html (docbook-ls--clipboard 'text/html))
        (image (docbook-ls--clipboard 'image/png))
        (text (docbook-ls--last-kill)))
    (cond ((and image (not (docbook-ls--clipboard 'UTF8_STRING)))
           (docbook-ls--paste '(:image "image.png")
                              (lambda (target)
                                (let ((coding-system-for-write 'binary))
                                  (write-region image nil target nil nil nil 'excl)))))
          ((and text (use-region-p) (docbook-ls--url-p text)) (docbook-ls--paste (list :url text)))
          (html (docbook-ls--paste
                 (list :html (decode-coding-string
                              html (if (string-search "\0" html) 'utf-16le 'utf-8)))))
          (text (docbook-ls--paste (list :text text)))
          (t (user-error "There is nothing to paste")))))

(defun docbook-ls-yank-link ()
  "Make the region a link to the address that was last killed.
Where no link can be, as in a listing, do as `yank' does."
  (interactive)
  (condition-case nil
      (docbook-ls--paste (list :url (docbook-ls--last-kill)))
    (error (when (bound-and-true-p delete-selection-mode)
             (delete-region (region-beginning) (region-end)))
           (call-interactively #'yank))))

(defun docbook-ls--yank-filter (command)
  "Return COMMAND if `yank' would put an address over the region."
  (and (use-region-p)
       (docbook-ls--ours-p)
       (docbook-ls--url-p (or (docbook-ls--last-kill) ""))
       command))

(provide 'docbook-ls-paste)
;;; docbook-ls-paste.el ends here
