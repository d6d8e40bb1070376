;;; docbook-ls-complete.el --- Completion for docbook-ls  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; The clients complete a symbol, which in nXML takes in the tags around it, and
;; without YASnippet they leave point after an element and not inside it.  So
;; the package asks the server itself.

;;; Code:

(require 'docbook-ls-client)

(declare-function yas-expand-snippet "ext:yasnippet")

(defconst docbook-ls--snippet-token
  (rx (or (seq "\\" (group-n 1 anychar))
          (seq "$" (group-n 2 (+ digit)))
          (seq "${" (group-n 2 (+ digit))
               (? ":" (group-n 3 (* (or (seq "\\" anychar) (not (any "}\\"))))))
               "}")
          (group-n 1 anychar)))
  "A character (group 1), or a stop's number (2) and its placeholder (3).")

(defun docbook-ls--insert-snippet (snippet)
  "Insert SNIPPET, of LSP's syntax, and put point at its first stop."
  (let ((margin (save-excursion
                  (back-to-indentation)
                  (buffer-substring-no-properties (line-beginning-position) (point))))
        (index 0)
        stops)
    (while (string-match docbook-ls--snippet-token snippet index)
      (setq index (match-end 0))
      (pcase-let ((`(,char ,number ,placeholder)
                   (mapcar (lambda (group) (match-string group snippet)) '(1 2 3))))
        (cond ((equal char "\n") (insert char margin))
              (char (insert char))
              (t (insert (replace-regexp-in-string "\\\\\\(.\\)" "\\1" (or placeholder "")))
                 ;; Stop 0 is the last.
                 (push (cons (if (equal number "0") most-positive-fixnum (string-to-number number))
                             (point))
                       stops)))))
    (when stops
      (goto-char (cdar (sort (nreverse stops) #'car-less-than-car))))))

(defun docbook-ls--insert-item (item start rest)
  "Put the text of ITEM in place of that from START to REST characters after point."
  (let ((text (plist-get (plist-get item :textEdit) :newText)))
    (delete-region start (min (point-max) (+ (point) rest)))
    (cond ((not (eql (plist-get item :insertTextFormat) 2)) (insert (string-replace "\r" "" text)))
          ((bound-and-true-p yas-minor-mode) (yas-expand-snippet text))
          (t (docbook-ls--insert-snippet text))))
  (when (equal (plist-get (plist-get item :command) :command) "editor.action.triggerSuggest")
    ;; The completion that is ending must be over first.
    (run-at-time 0 nil #'docbook-ls--complete-again (current-buffer) (point))))

(defun docbook-ls--complete-again (buffer place)
  "Offer completions, if the user is still at PLACE in BUFFER."
  (when (and (eq buffer (window-buffer)) (= place (window-point)))
    (with-current-buffer buffer
      (if (bound-and-true-p company-mode)
          (funcall (intern "company-manual-begin"))
        (completion-at-point)))))

(defun docbook-ls--item-matches-p (typed item)
  "Return non-nil if TYPED is a prefix of the label or a search word of ITEM."
  (cl-some (lambda (word) (string-prefix-p typed word t))
           (cons (plist-get item :label) (split-string (or (plist-get item :filterText) "")))))

(defun docbook-ls--completion-table (items)
  "Return a table of the labels of ITEMS, in their order."
  (lambda (typed predicate action)
    (let ((labels (cl-loop for item in items
                           for label = (plist-get item :label)
                           when (and (docbook-ls--item-matches-p typed item)
                                     (or (not predicate) (funcall predicate label)))
                           collect label)))
      (pcase action
        ('metadata '(metadata (display-sort-function . identity) (cycle-sort-function . identity)))
        ('t labels)
        ('lambda (and (member typed labels) t))
        ('nil (cond ((equal labels (list typed)) t)
                    ((not (cdr labels)) (car labels))
                    (t (let ((common (try-completion "" labels)))
                         (if (string-prefix-p typed common t) common typed)))))))))

(defun docbook-ls--completion-items ()
  "Return the server's completions at point, the likeliest first."
  (let ((answer (docbook-ls--request docbook-ls--client :textDocument/completion
                                     (docbook-ls--here)))
        (rank (lambda (item) (or (plist-get item :sortText) (plist-get item :label)))))
    (cl-stable-sort (append (plist-get answer :items) nil) #'string< :key rank)))

(defun docbook-ls--complete ()
  "Complete the markup at point, for `completion-at-point-functions'."
  (when-let (((docbook-ls--connected-p docbook-ls--client))
             (items (docbook-ls--completion-items)))
    (let* ((edge (lambda (item end)
                   (docbook-ls--point docbook-ls--client
                                      (plist-get (plist-get (plist-get item :textEdit) :range) end))))
           (start (funcall edge (car items) :start))
           (rest (max 0 (- (funcall edge (car items) :end) (point))))
           (find (lambda (label)
                   (cl-find label items :key (lambda (item) (plist-get item :label)) :test #'equal))))
      (list start (point) (docbook-ls--completion-table items)
            :company-prefix-length t
            :annotation-function
            (lambda (label)
              (when-let ((detail (plist-get (funcall find label) :detail)))
                (concat " " detail)))
            :exit-function
            (lambda (label status)
              (when-let (((eq status 'finished))
                         (item (funcall find label)))
                (docbook-ls--insert-item item start rest)))))))

(provide 'docbook-ls-complete)
;;; docbook-ls-complete.el ends here
