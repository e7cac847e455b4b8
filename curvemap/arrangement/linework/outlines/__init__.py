"""A boundary as the user's own curves: `courses` become `legs`, which the `outliner` closes."""
