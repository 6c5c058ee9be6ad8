import type { Expression, IInput, IQuery, ISortKey, Selection } from './ast';
import { lastName, nameColumns } from './builders';
import { ExpressionGrammar, type Rule } from './expressiongrammar';
import { Identifier, Keyword, Sign } from './tokens';

/** The grammar of a query's clauses. */
export class Grammar extends ExpressionGrammar {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  readonly query: Rule<IQuery> = this.RULE('query', () => {
    this.CONSUME(Keyword.Select);
    const distinct = !!this.OPTION(() => this.CONSUME(Keyword.Distinct));
    const top = this.OPTION1(() => {
      this.CONSUME(Keyword.Top);
      return this.SUBRULE(this.numberOrParameter);
    });
    const selection = this.SUBRULE(this._selection);
    const from = this.OPTION2(() => this.SUBRULE(this._from)) ?? [];
    const where = this.OPTION3(() => {
      this.CONSUME(Keyword.Where);
      return this.SUBRULE(this.expression);
    });
    const groupBy = this.OPTION4(() => this.SUBRULE(this._groupBy)) ?? [];
    const orderBy = this.OPTION5(() => this.SUBRULE(this._orderBy)) ?? [];
    const window = this.OPTION6(() => {
      this.CONSUME(Keyword.Offset);
      const offset = this.SUBRULE1(this.numberOrParameter);
      this.CONSUME(Keyword.Limit);
      return { offset, limit: this.SUBRULE2(this.numberOrParameter) };
    });
    return { distinct, top, selection, from, where, groupBy, orderBy, window };
  });

  private readonly _selection: Rule<Selection> = this.RULE('selection', () =>
    this.either<Selection>(
      () => {
        this.CONSUME(Sign.Star);
        return { kind: 'star' };
      },
      () => {
        this.CONSUME(Keyword.Value);
        // The value may have an alias, which names nothing.
        return { kind: 'value', value: this.SUBRULE(this._column).value };
      },
      () => {
        const columns = this.oneOrMore(this._column);
        return { kind: 'list', properties: this.ACTION(() => nameColumns(columns)) };
      }
    )
  );

  private readonly _column = this.RULE('column', () => {
    const value = this.SUBRULE(this.expression);
    return { value, alias: this.OPTION(() => this.SUBRULE(this._alias)) };
  });

  private readonly _alias: Rule<string> = this.RULE('alias', () => {
    this.OPTION(() => this.CONSUME(Keyword.As));
    return this.CONSUME(Identifier).image;
  });

  private readonly _from: Rule<IInput[]> = this.RULE('from', () => {
    this.CONSUME(Keyword.From);
    const inputs = [this.SUBRULE(this._source)];
    this.MANY(() => {
      this.CONSUME(Keyword.Join);
      inputs.push(this.SUBRULE1(this._source));
    });
    return inputs;
  });

  private readonly _source: Rule<IInput> = this.RULE('source', () => {
    const first = this.SUBRULE(this._collection);
    const array = this.OPTION({
      GATE: () => first.kind === 'identifier',
      DEF: () => {
        this.CONSUME(Keyword.In);
        return this.SUBRULE1(this._collection);
      }
    });
    const alias = this.OPTION1({ GATE: () => !array, DEF: () => this.SUBRULE(this._alias) });
    return { alias: alias ?? lastName(first), collection: array ?? first, iterates: !!array };
  });

  private readonly _collection: Rule<Expression> = this.RULE('collection', () =>
    this.either<Expression>(
      () => {
        let target: Expression = { kind: 'identifier', name: this.CONSUME(Identifier).image };
        this.MANY(() => {
          target = { kind: 'member', target, key: this.SUBRULE(this.memberKey) };
        });
        return target;
      },
      () => ({
        kind: 'subquery',
        form: 'scalar',
        query: this.within(Sign.OpenParen, Sign.CloseParen, () => this.SUBRULE(this.query))
      })
    )
  );

  private readonly _sortKey: Rule<ISortKey> = this.RULE('sortKey', () => {
    const value = this.SUBRULE(this.expression);
    const direction = this.OPTION(() =>
      this.either(
        () => this.CONSUME(Keyword.Asc),
        () => this.CONSUME(Keyword.Desc)
      )
    );
    return { value, descending: direction?.tokenType === Keyword.Desc };
  });

  private readonly _groupBy: Rule<Expression[]> = this.RULE('groupBy', () => {
    this.CONSUME(Keyword.Group);
    this.CONSUME(Keyword.By);
    return this.oneOrMore(this.expression);
  });

  private readonly _orderBy: Rule<ISortKey[]> = this.RULE('orderBy', () => {
    this.CONSUME(Keyword.Order);
    this.CONSUME(Keyword.By);
    return this.oneOrMore(this._sortKey);
  });
}
