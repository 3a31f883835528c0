extends: default

labels:
  en: { chapter: Lesson }

notes:
  chapter-objectives: Chapter Objectives
  general-strategies: General Strategies
  link-to-learning: Classroom Connection
  mini-lesson-question: Mini Lesson Question
  self-check: Self Check
  try: Try it
