;;; scenario-eglot.el --- Test the manual's lines for eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Opens the file named by $DOCUMENT, and waits for the warning.

;;; Code:

(require 'eglot)
(require 'scenario)

(defun scenario-eglot-play ()
  "Connect with the lines from the manual, and see the warning."
  (add-to-list 'eglot-server-programs '(markdown-mode . ("trigls")))
  (add-to-list 'eglot-server-programs '(tex-mode . ("trigls")))
  (find-file (getenv "DOCUMENT"))
  (apply #'eglot (eglot--guess-contact))
  (scenario-wait-for
   "the warning"
   (lambda ()
     (flymake-start)
     (seq-some (lambda (found) (string-match-p "not an identity" (flymake-diagnostic-text found)))
               (flymake-diagnostics)))))

(provide 'scenario-eglot)
;;; scenario-eglot.el ends here
