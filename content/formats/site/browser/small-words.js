// The words of a question that say nothing of its subject.
window.nisabaSearch.smallWords = {
  en: `a about an and are as at be between by can could did do does for from has have how i if in is it its me mean means my
    of on one or s should that the their there this to two was way we were what when where which who why will with would you`,
  es: `a al como cómo con cual cuál cuáles cuando cuándo de del donde dónde el en entre es hay la las lo los me o para por
    puede puedo que qué quién se significa son su un una y`,
  pl: `a co czy czym dla dlaczego do gdzie i jak jaka jaki jakie jest kiedy kto która które który między mogę można na o od
    oznacza po się są to w z za że`,
  fr: `à au avec c ce combien comment d dans de des du en entre est et il j je l la le les on ou où par peut pour pourquoi
    puis qu quand que quel quelle qui quoi se sont un une`,
  de: `auf bedeutet bei das dem den der die ein eine einen es für ich im in ist kann man mit oder sind und von wann warum was
    welche wer wie wird wo zu zwischen`,
  pt: `a as com como da de do e é em entre eu na no o onde os ou para pode por posso qual quando que quem são se significa um uma`,
};
