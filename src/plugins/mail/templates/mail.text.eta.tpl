Hello <%= it.name %>,

Write your message here.
