;;; scenario.el --- Test lsp-trigls in a real session  -*- lexical-binding: t -*-

;;; Commentary:

;; Plays the scenario of editors/test.sh on the file named by $DOCUMENT.

;;; Code:

(require 'lsp-trigls)

(defun scenario-wait-for (what condition)
  "Wait for CONDITION to return non-nil, or fail with a word on WHAT."
  (let ((deadline (+ (float-time) 30)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Timed out waiting for %s" what))
      (accept-process-output nil 0.05))))

(defun scenario-wait-for-codes (&rest codes)
  "Wait until the diagnostics of this buffer have exactly these CODES."
  (scenario-wait-for
   (format "the diagnostics %S" codes)
   (lambda ()
     (equal (mapcar #'lsp:diagnostic-code? (lsp--get-buffer-diagnostics)) codes))))

(defun scenario-move-into-formula (line)
  "Put point inside the formula on LINE."
  (goto-char (point-min))
  (forward-line (1- line))
  (search-forward "$\\"))

(defun scenario-apply (line title)
  "On LINE, apply the first action whose title begins with TITLE."
  (scenario-move-into-formula line)
  (lsp-execute-code-action
   (or (seq-find (lambda (action) (string-prefix-p title (lsp:code-action-title action)))
                 (lsp-code-actions-at-point))
       (error "No action %S on line %d" title line))))

(defun scenario-play ()
  "Play the scenario."
  (setq lsp-auto-guess-root t
        lsp-restart 'ignore
        lsp-response-timeout 30
        lsp-enable-snippet nil
        create-lockfiles nil)
  (dolist (option '(lsp-completion-enable lsp-headerline-breadcrumb-enable))
    (set option nil))
  (find-file (getenv "DOCUMENT"))
  (lsp)
  (scenario-wait-for-codes "false-identity")
  (when (equal (file-name-base buffer-file-name) "notes")
    (scenario-edit)))

(defun scenario-edit ()
  "Change a setting, see the hover, apply the actions, and save."
  (customize-set-variable 'lsp-trigls-severity '(("false-identity" . "off")))
  (scenario-wait-for-codes)
  (customize-set-variable 'lsp-trigls-severity nil)
  (scenario-wait-for-codes "false-identity")

  (scenario-move-into-formula 1)
  (save-window-excursion (lsp-describe-thing-at-point))
  (with-current-buffer "*lsp-help*"
    (goto-char (point-min))
    (search-forward "✗ False at x = "))

  (scenario-apply 1 "")
  (scenario-apply 3 "Simplify")
  (scenario-apply 5 "Expand")
  (scenario-apply 7 "Prove identity")
  (scenario-wait-for-codes)
  (save-buffer))

(provide 'scenario)
;;; scenario.el ends here
